#include "bddstream/restrict.hpp"

#include <optional>

#include "bddstream/detail/given.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream {
namespace {

class Restriction {
 public:
  Restriction(Reader& reader, const std::map<Level, bool>& fixed, Writer& writer)
      : reader_(reader),
        writer_(writer),
        fixed_(fixed),
        on_wrap_(writer.on_wrap([this] { results_.reset(); })) {}

  Handle run() {
    const Handle root = walk(reader_.root());
    writer_.set_root(root);
    throw_if_stopped();
    reader_.finish();
    return root;
  }

 private:
  Handle walk(Edge f) {
    if (f.is_constant()) return Handle::constant(f.sign());
    return f.is_unread() ? walk_unread(f) : walk_stored(f);
  }

  Handle walk_unread(Edge f) {
    const auto value = fixed_[f.level()];
    const auto low = [&] { return walk(reader_.low(f)); };
    const auto high = [&] {
      throw_if_stopped();
      return walk(reader_.high(f));
    };
    if (value == true) pass_over(reader_.low(f));
    const Handle result = !value ? writer_.node(f.level(), low, high) : *value ? high() : low();

    // A finished result has to reach its parent, so a stop from here on waits for the next read.
    try {
      if (stopped_) return result;
      if (value == false) pass_over(reader_.high(f));
      const Edge closed = reader_.close(f);
      if (closed.level() == f.level()) keep(closed, result);
    } catch (const Stopped& stop) {
      stopped_ = stop.reason();
    }
    return result;
  }

  Handle walk_stored(Edge f) {
    if (f.index() < results_.capacity()) {
      const Handle known = results_[f.index()];
      if (known != Handle() && writer_.alive(decoded(known))) return decoded(known) ^ f.sign();
    }
    const Cofactors children = reader_.cofactors(f);
    const auto low = [&] { return walk(children.low); };
    const auto high = [&] { return walk(children.high); };
    const auto value = fixed_[f.level()];
    const Handle result = !value ? writer_.node(f.level(), low, high) : *value ? high() : low();
    keep(f, result);
    return result;
  }

  /// Every definition of an ID passes here or through pass_over(), so no result outlives its node.
  void keep(Edge f, Handle result) {
    results_.reach(f.index(), reader_.table() + 1);
    results_[f.index()] = writer_.alive(result) ? encoded(result ^ f.sign()) : Handle();
  }

  void pass_over(Edge f) {
    if (!f.is_unread()) return;
    pass_over(reader_.low(f));
    pass_over(reader_.high(f));
    const Edge closed = reader_.close(f);
    if (closed.level() == f.level()) keep(closed, Handle::temporary());
  }

  // Zero bits mean "no result", so false is kept as the one handle that is never a result.
  static Handle encoded(Handle h) { return h == Handle() ? Handle::temporary() : h; }
  static Handle decoded(Handle h) { return h == Handle::temporary() ? Handle() : h; }

  void throw_if_stopped() const {
    if (stopped_) throw Stopped(*stopped_);
  }

  Reader& reader_;
  Writer& writer_;
  detail::Given fixed_;
  PageArray<Handle> results_;  // By ID.
  std::shared_ptr<void> on_wrap_;
  std::optional<StopReason> stopped_;
};

}  // namespace

Handle restrict_stream(Reader& reader, const std::map<Level, bool>& fixed, Writer& writer) {
  return Restriction(reader, fixed, writer).run();
}

}  // namespace bddstream

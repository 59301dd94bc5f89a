#include "bddstream/sbdd/stream.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/error.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "core.hpp"

namespace bddstream::sbdd {
namespace {

/// Gives a function to a writer. Its table of handles may forget, so it works at any size: it
/// grows with the walk while memory is ample, and leaves the rest to the writer.
class WriterDriver {
 public:
  WriterDriver(Core& core, Writer& writer, std::optional<std::span<const Level>> levels)
      : core_(core),
        writer_(writer),
        levels_(levels),
        sign_bit_(core.sign_bit()),
        known_(2 * sizeof(Known) * core.engine().end()),
        wrap_guard_(writer.on_wrap([this] { known_.clear(); })) {}

  Handle write(Edge f) {
    if (f <= kTrue) return Handle::constant(f == kTrue);
    const Edge key = f & ~sign_bit_;
    const bool sign = key != f;
    if (const Known& known = known_.at(hash(key));
        known.key == key && writer_.alive(known.handle)) {
      return known.handle ^ sign;
    }
    const Branch branch = core_.engine().branch(f);
    const Handle handle = writer_.node(
        stream_level(branch.level), [&] { return write(branch.low); },
        [&] { return write(branch.high); });
    known_.insert(hash(key), {key, handle ^ sign});
    return handle;
  }

 private:
  struct Known {
    Edge key;
    Handle handle;
  };

  /// Neighbouring nodes get neighbouring slots, as the walk meets them together.
  [[nodiscard]] std::uint64_t hash(Edge key) const {
    return (key >> sign_bit_) + (detail::hash_words(key >> 32) >> 32);
  }

  [[nodiscard]] Level stream_level(Level level) const {
    if (!levels_) return level;
    const Var var = core_.var_at(level);
    if (var >= levels_->size()) throw Error("variable " + std::to_string(var) + " has no level");
    return (*levels_)[var];
  }

  const Core& core_;
  Writer& writer_;
  std::optional<std::span<const Level>> levels_;
  Edge sign_bit_;
  detail::LossyCache<Known> known_;
  std::shared_ptr<void> wrap_guard_;
};

Handle drive_writer(const Bdd& f, Writer& writer, std::optional<std::span<const Level>> levels) {
  Core& core = Core::of(f);
  WriterDriver driver(core, writer, levels);
  Handle root;
  core.recurse([&] { root = driver.write(core.edge(f)); });
  return root;
}

/// Builds what a reader reads. The graph may be collected or sifted at any node, so all edges are
/// kept among the pinned roots: the stream's IDs at the even places, the open nodes at the odd.
class StreamLoader {
 public:
  StreamLoader(Core& core, Reader& reader, std::function<Var(Level)> var_of)
      : core_(core), reader_(reader), var_of_(std::move(var_of)) {}
  StreamLoader(const StreamLoader&) = delete;
  StreamLoader& operator=(const StreamLoader&) = delete;
  ~StreamLoader() { core_.unpin(); }

  Bdd load() {
    // The stream, and not the manager so far, says how deep this goes.
    run_on_deep_stack([this] { load(reader_.root(), 0); });
    reader_.finish();
    return core_.handle(open(0));
  }

 private:
  Edge& pin(std::size_t place) {
    if (place >= core_.pinned().size()) core_.pinned().resize(place + 1, kFalse);
    return core_.pinned()[place];
  }
  Edge& stored(std::size_t id) { return pin(2 * id); }
  Edge& open(std::size_t depth) { return pin(2 * depth + 1); }

  /// Leaves the function in open(depth).
  void load(bddstream::Edge f, std::size_t depth) {
    if (!f.is_unread()) {
      const Edge known = with_sign(f.sign(), 2 * f.index());
      open(depth) = known;
      return;
    }
    load(reader_.low(f), depth);
    load(reader_.high(f), depth + 1);
    const bddstream::Edge closed = reader_.close(f);
    if (open(depth) != open(depth + 1)) {
      const Var var = var_of_(f.level());
      const Edge made =
          core_.compute([&](Engine&) { return core_.node(var, open(depth), open(depth + 1)); });
      open(depth) = made;
    }
    if (closed.is_constant() || closed.is_temporary()) return;
    const Edge regular = with_sign(closed.sign(), 2 * depth + 1);
    stored(closed.index()) = regular;
  }

  Edge with_sign(bool complement, std::size_t place) {
    const Edge f = pin(place);
    if (!complement) return f;
    if (core_.sign_bit() != 0) return f ^ 1;
    return core_.compute([&](Engine& engine) { return engine.ite(pin(place), kFalse, kTrue); });
  }

  Core& core_;
  Reader& reader_;
  std::function<Var(Level)> var_of_;
};

}  // namespace

Handle drive(const Bdd& f, Writer& writer) {
  return drive_writer(f, writer, std::nullopt);
}

Handle drive(const Bdd& f, Writer& writer, std::span<const Level> levels) {
  return drive_writer(f, writer, levels);
}

void write(const Bdd& f, Writer& writer) {
  writer.finish(drive(f, writer));
}

void write(const Bdd& f, Writer& writer, std::span<const Level> levels) {
  writer.finish(drive(f, writer, levels));
}

Bdd read(Manager& manager, Reader& reader) {
  const auto var_of = [&](Level level) {
    while (manager.variables() < level) manager.add_variable();
    return level - 1;
  };
  Bdd f = StreamLoader(Core::of(manager.constant(false)), reader, var_of).load();
  var_of(reader.vars());
  return f;
}

Bdd read(Manager& manager, Reader& reader, std::span<const Var> vars) {
  const auto var_of = [&](Level level) {
    if (level <= vars.size()) return vars[level - 1];
    throw Error(reader.name() + ": no variable is given for level " + std::to_string(level));
  };
  return StreamLoader(Core::of(manager.constant(false)), reader, var_of).load();
}

}  // namespace bddstream::sbdd

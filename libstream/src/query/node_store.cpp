#include "bddstream/detail/node_store.hpp"

#include <optional>

#include "archive_index.hpp"
#include "bddstream/archive.hpp"
#include "bddstream/detail/copier.hpp"
#include "bddstream/detail/fold.hpp"
#include "bddstream/error.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::detail {

struct NodeStore::State {
  explicit State(std::size_t memory)
      : tenth(memory / 10), archive(3 * tenth), unique(archive, 2 * tenth) {}

  Handle write(Edge f, Writer& writer, std::optional<SpillArray<Handle>>& written) {
    if (f.is_constant()) return Handle::constant(f.sign());
    if (is_unknown(f)) throw Stopped(stopped);
    const Handle known = written->get(f.index());
    if (!known.is_constant() && writer.alive(known)) return known ^ f.sign();
    const Cofactors children = archive.cofactors(f);
    const Handle result = writer.node(
        f.level(), [&] { return write(children.low, writer, written); },
        [&] { return write(children.high, writer, written); });
    if (writer.alive(result)) written->set(f.index(), result ^ f.sign());
    return result;
  }

  std::size_t tenth;  // One is for reading, and one for the unique table's growth.
  Archive archive;
  ArchiveIndex unique;
  StopReason stopped = StopReason::none;
  Level last_unknown = kMaxLevel;
};

NodeStore::NodeStore(std::size_t memory) : state_(std::make_unique<State>(memory)) {}

NodeStore::~NodeStore() = default;

Edge NodeStore::read(Reader& reader) {
  Copier copier(state_->tenth,
                [this](Level level, Edge low, Edge high) { return node(level, low, high); });
  Fold fold(reader, copier);
  if (fold.stopped() == StopReason::none) return fold.lower();
  state_->stopped = fold.stopped();
  return fold.result(fresh_unknown());
}

bool NodeStore::complete() const {
  return state_->stopped == StopReason::none;
}

Edge NodeStore::fresh_unknown() {
  if (state_->last_unknown + 1 == kConstantLevel) throw Error("too many partial streams");
  return node(++state_->last_unknown, Edge::constant(false), Edge::constant(true));
}

Edge NodeStore::node(Level level, Edge low, Edge high) {
  return state_->unique.find_or_add(level, low, high);
}

Cofactors NodeStore::cofactors(Edge f) {
  return state_->archive.cofactors(f);
}

Handle NodeStore::write(Edge f, Writer& writer) {
  release_tables();
  std::optional<SpillArray<Handle>> written(2 * state_->tenth);
  const auto registration = writer.on_wrap([&] { written.emplace(2 * state_->tenth); });
  return state_->write(f, writer, written);
}

void NodeStore::release_tables() {
  state_->unique.clear();
}

}  // namespace bddstream::detail

#include "bddstream/sbdd/detail/nodes.hpp"

#include <cassert>
#include <optional>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/stop.hpp"
#include "core.hpp"
#include "edge_map.hpp"

namespace bddstream::sbdd::nodes {

/// A hash map while few of the manager's nodes have a word, and then an array over all. That
/// is paged, since a fold is how functions leave a graph that has filled the memory.
class Fold::Memo {
 public:
  explicit Memo(const Core& core) : core_(core), moves_(moves_of(core)) {}

  [[nodiscard]] bool is_stale() const { return moves_ != moves_of(core_); }

  std::uint64_t fold(Edge f, const Join& join) {
    if (f <= kTrue) return f;
    const Edge regular = f & ~Edge{1};
    if (const std::uint64_t known = find(regular); known != 0) return known ^ (f & 1);
    if (++steps_ % kStepsBetweenChecks == 0) {
      check_stack();
      throw_if_stop_requested();
    }
    const Branch branch = core_.engine().branch(regular);
    const std::uint64_t low = fold(branch.low, join);
    const std::uint64_t word = join(branch.level, low, fold(branch.high, join));
    keep(regular, word);
    return word ^ (f & 1);
  }

 private:
  static constexpr std::size_t kStepsBetweenChecks = 256;
  /// An entry of the map costs about as much as so many of the array.
  static constexpr std::size_t kSparse = 64;

  static std::uint64_t moves_of(const Core& core) {
    const Statistics statistics = core.statistics();
    return statistics.collections + statistics.sifts + statistics.swaps + statistics.restores;
  }

  std::uint64_t find(Edge f) {
    if (const std::uint64_t word = dense_ ? dense_->get(f / 2) : 0; word != 0) return word;
    const std::uint64_t* const found = sparse_.find(f);
    return found != nullptr ? *found : 0;
  }

  void keep(Edge f, std::uint64_t word) {
    if (word == 0) return;
    if (!dense_) {
      if (++sparse_size_ < core_.engine().end() / kSparse + kSparse) return sparse_.add(f, word);
      start_array();
    }
    dense_->set(f / 2, word);
  }

  /// An array that must page is first written from end to end. Written in the order of a walk, its
  /// file would have a hole between any two pages, and file systems are slow to free such files.
  void start_array() {
    const std::size_t bytes = share::kLargeStep.bytes();
    const Index end = core_.engine().end();
    dense_.emplace(bytes);
    if (end <= bytes / sizeof(std::uint64_t)) return;
    for (Index index = 0; index < end; index += kSparse) dense_->set(index, 0);
  }

  const Core& core_;
  std::uint64_t moves_;
  std::uint64_t steps_ = 0;
  EdgeMap<std::uint64_t> sparse_;
  std::size_t sparse_size_ = 0;
  std::optional<SpillArray<std::uint64_t>> dense_;
};

Fold::Fold() = default;
Fold::~Fold() = default;

std::uint64_t Fold::operator()(const Bdd& f, const Join& join) {
  Core& core = Core::of(f);
  assert(core.options().edges == Edges::negate && !core.options().truth_table_leaves);
  if (!memo_ || memo_->is_stale()) memo_ = std::make_unique<Memo>(core);
  std::uint64_t word = 0;
  core.recurse([&] { word = memo_->fold(core.edge(f), join); });
  return word;
}

void Fold::forget() {
  memo_.reset();
}

Bdd build(const Manager& manager, const std::function<std::uint32_t(const Make&)>& make_all) {
  Core& core = Core::of(manager.constant(false));
  const Make make = [&](Var var, Edge low, Edge high) {
    return static_cast<std::uint32_t>(core.node(var, low, high));
  };
  return core.run([&](Engine&) -> Edge { return make_all(make); });
}

}  // namespace bddstream::sbdd::nodes

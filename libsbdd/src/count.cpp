#include <deque>

#include "bddstream/context.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/poll.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/stop.hpp"
#include "core.hpp"
#include "edge_map.hpp"
#include "walk.hpp"

namespace bddstream::sbdd {
namespace {

/// Counts in machine words, with a slot for every node of the graph. A count over all levels is the
/// mean of the children's, which no input inverter or shifter changes.
class WordCounter {
 public:
  __extension__ using Number = unsigned __int128;
  static constexpr Level kMostLevels = 126;

  explicit WordCounter(const Core& core)
      : engine_(core.engine()),
        sign_bit_(core.sign_bit()),
        all_(Number{1} << core.order().size()),
        counts_(engine_.end()) {}

  Number count(Edge f) {
    if (f <= kTrue) return f * all_;
    const Index node = engine_.node_of(f);
    if (node == 0 || counts_[node] == 0) {
      throw_if_stop_requested();
      const Branch branch = engine_.branch(f & ~sign_bit_);
      counts_[node] = (count(branch.low) + count(branch.high)) / 2;
    }
    return (f & sign_bit_) != 0 ? all_ - counts_[node] : counts_[node];
  }

 private:
  const Engine& engine_;
  Edge sign_bit_;
  Number all_;
  PageArray<Number> counts_;
};

/// Counts at any size. A subfunction's number is kept only until its last parent has used it, since
/// a deep graph has too many long numbers to keep them all.
class ModelCounter {
 public:
  ModelCounter(const Core& core, Edge root)
      : engine_(core.engine()), sign_bit_(core.sign_bit()), levels_(core.order().size()) {
    const auto is_new = [this](Edge f) {
      Uses* uses = uses_.find(f & ~sign_bit_);
      if (uses == nullptr) uses_.add(f & ~sign_bit_, {});
      if (uses != nullptr) ++uses->left;
      return uses == nullptr;
    };
    walk_down(engine_, {root}, is_new, [](const Branch&) {});
  }

  /// Adds the satisfying assignments of `f` to the levels from `from` down.
  void add(Edge f, Level from, mpz_class& sum) {
    const bool complement = f == kTrue || (f & sign_bit_) != 0;
    if (f > kTrue) {
      const Branch branch = engine_.branch(f & ~sign_bit_);
      Uses& uses = *uses_.find(f & ~sign_bit_);
      if (uses.count == nullptr) uses.count = count(branch);
      scratch_ = *uses.count << (branch.level - from);
      complement ? sum -= scratch_ : sum += scratch_;
      if (--uses.left == 0) spare_.push_back(uses.count);
    }
    if (!complement) return;
    scratch_ = 1;
    sum += scratch_ <<= levels_ + 1 - from;
  }

 private:
  struct Uses {
    std::size_t left = 1;
    mpz_class* count = nullptr;
  };

  mpz_class* count(const Branch& branch) {
    poll_();
    // The children come first, so that the open nodes of a deep walk hold no numbers.
    for (const Edge child : {branch.low, branch.high}) {
      if (child <= kTrue) continue;
      Uses& uses = *uses_.find(child & ~sign_bit_);
      if (uses.count == nullptr) uses.count = count(engine_.branch(child & ~sign_bit_));
    }
    if (spare_.empty()) spare_.push_back(&numbers_.emplace_back());
    mpz_class& sum = *spare_.back() = 0;
    spare_.pop_back();
    add(branch.low, branch.level + 1, sum);
    add(branch.high, branch.level + 1, sum);
    return &sum;
  }

  const Engine& engine_;
  Edge sign_bit_;
  Level levels_;
  EdgeMap<Uses> uses_;
  std::deque<mpz_class> numbers_;
  std::vector<mpz_class*> spare_;
  mpz_class scratch_;
  bddstream::detail::Poll poll_;
};

}  // namespace

mpz_class count(const Bdd& f) {
  const Phase phase("counting");
  const Core& core = Core::of(f);
  if (core.order().size() <= WordCounter::kMostLevels && core.engine().end() < 16 * node_count(f)) {
    return bddstream::detail::unsigned_to_mpz(WordCounter(core).count(core.edge(f)));
  }
  ModelCounter counter(core, core.edge(f));
  mpz_class total;
  core.recurse([&] { counter.add(core.edge(f), 1, total); });
  return total;
}

}  // namespace bddstream::sbdd

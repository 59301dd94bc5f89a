// Questions about a function that make no nodes.

#include <algorithm>
#include <deque>

#include "bddstream/deep_stack.hpp"
#include "bddstream/error.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/stop.hpp"
#include "core.hpp"
#include "edge_map.hpp"

namespace bddstream::sbdd {
namespace {

/// Walks down from `pending`, passing every branch for which `is_new(edge)` holds to `visit`.
template <class IsNew, class Visit>
void walk_down(const Engine& engine, std::vector<Edge> pending, IsNew is_new, Visit visit) {
  while (!pending.empty()) {
    const Edge f = pending.back();
    pending.pop_back();
    if (f <= kTrue || !is_new(f)) continue;
    const Branch branch = engine.branch(f);
    visit(branch);
    pending.push_back(branch.low);
    pending.push_back(branch.high);
  }
}

/// Counts exactly. A subfunction's number is kept only until its last parent has used it, since a
/// deep graph has too many long numbers to keep them all.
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
    if (++steps_ % 256 == 0) {
      throw_if_stop_requested();
      check_stack();
    }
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
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<Level> support_levels(const Bdd& f) {
  Core& core = Core::of(f);
  const Engine& engine = core.engine();
  // A shifter puts one node on many levels, so there the edges must be told apart.
  const bool by_edge = core.options().edges == Edges::shift;
  EdgeMap<bool> seen_edges;
  std::vector<bool> seen_nodes(engine.end());
  const auto is_new = [&](Edge edge) {
    const Index node = engine.node_of(edge);
    if (node == 0) return true;
    if (by_edge ? seen_edges.find(edge) != nullptr : seen_nodes[node]) return false;
    if (by_edge) seen_edges.add(edge, true);
    seen_nodes[node] = true;
    return true;
  };
  std::vector<bool> used(core.order().size() + 1);
  std::vector<Level> levels;
  walk_down(engine, {core.edge(f)}, is_new, [&](const Branch& branch) {
    if (!used[branch.level]) levels.push_back(branch.level);
    used[branch.level] = true;
  });
  std::sort(levels.begin(), levels.end());
  return levels;
}

std::vector<Var> support(const Bdd& f) {
  std::vector<Var> vars = support_levels(f);
  for (Var& var : vars) var = Core::of(f).var_at(var);
  return vars;
}

mpz_class count(const Bdd& f) {
  const Core& core = Core::of(f);
  ModelCounter counter(core, core.edge(f));
  mpz_class result;
  core.recurse([&] { counter.add(core.edge(f), 1, result); });
  return result;
}

std::optional<std::vector<Literal>> satisfy(const Bdd& f) {
  const Core& core = Core::of(f);
  if (f.is_false()) return std::nullopt;
  std::vector<Literal> path;
  for (Edge at = core.edge(f); at != kTrue;) {
    const Branch branch = core.engine().branch(at);
    path.push_back({core.var_at(branch.level), branch.low == kFalse});
    at = path.back().value ? branch.high : branch.low;
  }
  return path;
}

bool evaluate(const Bdd& f, const std::vector<bool>& values) {
  const Core& core = Core::of(f);
  Edge at = core.edge(f);
  while (at > kTrue) {
    const Branch branch = core.engine().branch(at);
    const Var var = core.var_at(branch.level);
    if (var >= values.size()) throw Error("variable " + std::to_string(var) + " has no value");
    at = values[var] ? branch.high : branch.low;
  }
  return at == kTrue;
}

std::size_t node_count(std::span<const Bdd> roots) {
  const Core* core = nullptr;
  std::vector<Edge> edges;
  for (const Bdd& root : roots) {
    if (root.empty()) continue;
    if (core == nullptr) core = &Core::of(root);
    edges.push_back(core->edge(root));
  }
  if (core == nullptr) return 0;
  std::vector<bool> seen(core->engine().end());
  const auto is_new = [&](Edge edge) {
    const Index node = core->engine().node_of(edge);
    if (node == 0 || seen[node]) return false;
    seen[node] = true;
    return true;
  };
  std::size_t nodes = 0;
  walk_down(core->engine(), std::move(edges), is_new, [&](const Branch&) { ++nodes; });
  return nodes;
}

std::size_t node_count(const Bdd& f) {
  return node_count({&f, 1});
}

}  // namespace bddstream::sbdd

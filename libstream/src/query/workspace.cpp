#include "bddstream/workspace.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/hash.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/detail/node_store.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/stop.hpp"

namespace bddstream {
namespace detail {

/// A result for each node of one pass. It never forgets, so a pass visits each node once.
class PassResults {
 public:
  explicit PassResults(std::size_t memory) : bits_plus_one_(memory) {}

  std::optional<Edge> find(std::uint64_t key) {
    const std::uint64_t stored = bits_plus_one_.get(key);
    if (stored == 0) return std::nullopt;
    return std::bit_cast<Edge>(stored - 1);
  }
  Edge keep(std::uint64_t key, Edge result) {
    bits_plus_one_.set(key, result.bits() + 1);
    return result;
  }

 private:
  SpillArray<std::uint64_t> bits_plus_one_;
};

struct IteEntry {
  Edge condition;
  Edge then;
  Edge otherwise;
  Edge result;
  [[nodiscard]] std::uint64_t hash() const {
    return hash_words(condition.bits(), then.bits(), otherwise.bits()) >> 32;
  }
};

}  // namespace detail

/// An unknown leaf is a variable below all real ones, so ite() needs no case for it. One such
/// variable stands for different values in different places, and so must never meet its own
/// complement from another place. Each pass therefore starts by giving all leaves a fresh one.
struct Workspace::State {
  explicit State(std::size_t memory) : tenth(memory / 10), store(memory), ite_cache(3 * tenth) {
    store.on_progress = [this] { report(); };
  }

  struct Pass {
    detail::PassResults results;
    Level last_level;  ///< Nothing below it changes.
    Edge unknown;
  };

  Pass start_pass(Level last_level) {
    if (store.complete()) return {detail::PassResults(tenth), last_level, {}};
    return {detail::PassResults(tenth), kConstantLevel - 1, store.fresh_unknown()};
  }

  Edge variable(Level level) {
    return store.node(level, Edge::constant(false), Edge::constant(true));
  }

  Cofactors split(Edge f, Level level) {
    return f.level() == level ? store.cofactors(f) : Cofactors{f, f};
  }

  void report() const {
    if (listener) listener(store.size());
  }

  void step() {
    if (++steps % 256 != 0) return;
    check_stack();
    throw_if_stop_requested();
    report();
  }

  Edge ite(Edge f, Edge g, Edge h) {
    if (f.is_constant()) return f.sign() ? g : h;
    if (g.regular() == f.regular()) g = Edge::constant(g == f);
    if (h.regular() == f.regular()) h = Edge::constant(h != f);
    if (g == h) return g;
    if (g.is_constant() && h.is_constant()) return f ^ h.sign();

    // One spelling for equal calls: h is regular, and if it is false this is an AND in order.
    if (g.is_constant() || (f.sign() && !h.is_constant())) {
      f = ~f;
      std::swap(g, h);
    }
    const bool complement = h.sign();
    g = g ^ complement;
    h = h.regular();
    if (h.is_constant() && g.bits() < f.bits()) std::swap(f, g);
    return standard_ite(f, g, h) ^ complement;
  }

  Edge standard_ite(Edge f, Edge g, Edge h) {
    detail::IteEntry entry{f, g, h, {}};
    const detail::IteEntry& cached = ite_cache.at(entry.hash());
    if (cached.condition == f && cached.then == g && cached.otherwise == h) return cached.result;
    step();
    const Level level = std::min({f.level(), g.level(), h.level()});
    const auto [f0, f1] = split(f, level);
    const auto [g0, g1] = split(g, level);
    const auto [h0, h1] = split(h, level);
    const Edge low = ite(f0, g0, h0);
    entry.result = store.node(level, low, ite(f1, g1, h1));
    ite_cache.insert(entry.hash(), entry);
    return entry.result;
  }

  Edge exists(Edge f, const std::vector<bool>& quantified, Pass& pass) {
    const Level level = f.level();
    if (level > pass.last_level) return f;
    if (is_unknown(f)) return pass.unknown;
    const std::uint64_t key = 2 * f.index() + (f.sign() ? 1 : 0);
    if (const auto known = pass.results.find(key)) return *known;
    step();
    const Cofactors children = store.cofactors(f);
    const bool removed = level < quantified.size() && quantified[level];
    const Edge low = exists(children.low, quantified, pass);
    if (removed && low == Edge::constant(true)) return pass.results.keep(key, low);
    const Edge high = exists(children.high, quantified, pass);
    return pass.results.keep(
        key, removed ? ite(low, Edge::constant(true), high) : store.node(level, low, high));
  }

  Edge compose(Edge f, const std::map<Level, Edge>& functions, Pass& pass) {
    const Level level = f.level();
    if (level > pass.last_level) return f;
    if (is_unknown(f)) return pass.unknown;
    if (const auto known = pass.results.find(f.index())) return *known ^ f.sign();
    step();
    const Cofactors children = store.cofactors(f.regular());
    const auto listed = functions.find(level);
    const Edge x = listed != functions.end() ? listed->second : variable(level);
    const Edge low = x == Edge::constant(true) ? x : compose(children.low, functions, pass);
    const Edge high = x == Edge::constant(false) ? x : compose(children.high, functions, pass);
    return pass.results.keep(f.index(), choose(x, high, low)) ^ f.sign();
  }

  /// ite(), sparing the cache where `x` is a literal above both branches.
  Edge choose(Edge x, Edge high, Edge low) {
    if (x.level() < std::min(low.level(), high.level())) {
      const auto [x0, x1] = store.cofactors(x);
      if (x0.is_constant() && x1.is_constant()) {
        return store.node(x.level(), x0.sign() ? high : low, x1.sign() ? high : low);
      }
    }
    return ite(x, high, low);
  }

  std::size_t tenth;
  detail::NodeStore store;
  detail::LossyCache<detail::IteEntry> ite_cache;
  std::function<void(std::uint64_t)> listener;
  std::uint64_t steps = 0;
};

Workspace::Workspace(std::size_t memory) : state_(std::make_unique<State>(memory)) {}

Workspace::~Workspace() = default;

Edge Workspace::read(Reader& reader) {
  return state_->store.read(reader);
}

bool Workspace::complete() const {
  return state_->store.complete();
}

Edge Workspace::node(Level level, Edge low, Edge high) {
  return state_->store.node(level, low, high);
}

Cofactors Workspace::cofactors(Edge f) {
  return state_->store.cofactors(f);
}

Edge Workspace::exists(Edge f, std::span<const Level> levels) {
  if (levels.empty()) return f;
  State::Pass pass = state_->start_pass(std::ranges::max(levels));
  std::vector<bool> quantified(std::ranges::max(levels) + 1);
  for (const Level level : levels) quantified[level] = true;
  return state_->exists(f, quantified, pass);
}

Edge Workspace::forall(Edge f, std::span<const Level> levels) {
  return ~exists(~f, levels);
}

Edge Workspace::compose(Edge f, const std::map<Level, Edge>& functions) {
  if (functions.empty()) return f;
  State::Pass pass = state_->start_pass(functions.rbegin()->first);
  return state_->compose(f, functions, pass);
}

Handle Workspace::write(Edge f, Writer& writer) {
  release_tables();
  return state_->store.write(f, writer);
}

void Workspace::on_progress(std::function<void(std::uint64_t)> listener) {
  state_->listener = std::move(listener);
}

void Workspace::release_tables() {
  state_->store.release_tables();
  state_->ite_cache.clear();
}

}  // namespace bddstream

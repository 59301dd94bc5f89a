#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "graph.hpp"
#include "operation_cache.hpp"
#include "tuning.hpp"

namespace bddstream::sbdd {

/// The recursive operations on one kind of graph.
template <Edges kEdges, bool kLeaves>
class Operations {
  using Nodes = Graph<kEdges, kLeaves>;

 public:
  using Word = typename Nodes::Word;
  using Cache = OperationCache<Word>;

  explicit Operations(Level levels) : graph_(levels) {}

  Nodes& graph() { return graph_; }
  [[nodiscard]] const Nodes& graph() const { return graph_; }
  Cache& cache() { return cache_; }
  [[nodiscard]] std::uint64_t misses() const { return misses_; }
  void allow_cache(std::size_t entries) { allowed_entries_ = entries; }

  void begin(std::size_t ceiling, Stack stack, std::uint64_t steps, std::optional<Phase>* phase) {
    graph_.table().begin(ceiling);
    cache_.begin();
    misses_at_begin_ = misses_;
    allowed_misses_ = steps;
    phase_ = phase;
    stack_floor_ = stack == Stack::deep ? 0 : stack_pointer() - tuning::kOrdinaryStackUse;
  }

  Word ite(Word f, Word g, Word h) {
    if (f <= kTrue) return f == kTrue ? g : h;
    if (g == f) g = kTrue;
    if (h == f) h = kFalse;
    if constexpr (Nodes::kNegates) {
      if (g == (f ^ 1)) g = kFalse;
      if (h == (f ^ 1)) h = kTrue;
    }
    if (g == h) return g;
    if (h == kFalse) return conjoin(f, g);
    if constexpr (Nodes::kNegates) {
      if (h == kTrue) return conjoin(f, g ^ 1) ^ 1;
      if (g <= kTrue) return conjoin(f ^ 1, h ^ g) ^ g;
      if (g == (h ^ 1)) return exclusive_or(f, h);
      if ((f & 1) != 0) std::swap(g, h);
      const Word sign = h & 1;
      return expand_ite(f & ~Word{1}, g ^ sign, h ^ sign) ^ sign;
    }
    return expand_ite(f, g, h);
  }

  Word restrict(Word f, Word cube) {
    if (f <= kTrue) return f;
    const Level top = graph_.level(f);
    while (graph_.level(cube) < top) cube = rest_of(cube);
    if (cube == kTrue) return f;
    const auto [low, high] = graph_.children(f);
    const auto key = Cache::key(Operation::restrict, f, cube, 0);
    if (const Word* known = cache_.find(key)) return *known;
    count_miss();
    if (graph_.level(cube) == top) {
      return cache_.store(key, restrict(graph_.children(cube).low == kFalse ? high : low, cube));
    }
    const Word new_low = restrict(low, cube);
    return cache_.store(key, graph_.make(top, new_low, restrict(high, cube)));
  }

  Word simplify(Word f, Word care) {
    if (f <= kTrue || care <= kTrue) return f;
    if (f == care) return kTrue;
    const auto key = Cache::key(Operation::simplify, f, care, 0);
    if (const Word* known = cache_.find(key)) return *known;
    count_miss();
    const Level top = std::min(graph_.level(f), graph_.level(care));
    const auto [f0, f1] = graph_.cofactors(f, top);
    const auto [care0, care1] = graph_.cofactors(care, top);
    if (f0 == f1) return cache_.store(key, simplify(f, ite(care0, kTrue, care1)));
    if (care0 == kFalse) return cache_.store(key, simplify(f1, care1));
    const Word low = simplify(f0, care0);
    return cache_.store(key, care1 == kFalse ? low : graph_.make(top, low, simplify(f1, care1)));
  }

  Word and_exists(Word f, Word g, Word cube) {
    if (f < g) std::swap(f, g);
    if (g == kFalse || (Nodes::kNegates && f == (g ^ 1))) return kFalse;
    if (f == kTrue) return kTrue;
    if (f == g) g = kTrue;
    const Level top = std::min(graph_.level(f), graph_.level(g));
    while (graph_.level(cube) < top) cube = rest_of(cube);
    if (cube == kTrue) return conjoin(f, g);
    const auto key = Cache::key(Operation::and_exists, f, g, cube);
    if (const Word* known = cache_.find(key)) return *known;
    count_miss();
    const auto [f0, f1] = graph_.cofactors(f, top);
    const auto [g0, g1] = graph_.cofactors(g, top);
    const Word low = and_exists(f0, g0, cube);
    const bool quantified = graph_.level(cube) == top;
    if (quantified && low == kTrue) return cache_.store(key, kTrue);
    const Word high = and_exists(f1, g1, cube);
    return cache_.store(key, quantified ? ite(low, kTrue, high) : graph_.make(top, low, high));
  }

  /// Puts `g`, which has no variable above `level`, in place of the variable there.
  Word substitute(Word f, Level level, Word g) {
    const Level top = graph_.level(f);
    if (top > level) return f;
    const Word sign = Nodes::kNegates ? f & 1 : 0;
    f ^= sign;
    const auto [f0, f1] = graph_.children(f);
    if (top == level) return ite(g, f1, f0) ^ sign;
    const auto key = Cache::key(Operation::substitute, f, g, level);
    if (const Word* known = cache_.find(key)) return *known ^ sign;
    count_miss();
    graph_.prefetch(f1);
    const Word low = substitute(f0, level, g);
    return cache_.store(key, graph_.make(top, low, substitute(f1, level, g))) ^ sign;
  }

  /// Results are cached under `id`, as the vector does not fit in a key.
  Word compose(Word f, std::span<const Edge> by_level, std::uint64_t id) {
    const Level top = graph_.level(f);
    if (top >= by_level.size()) return f;
    const Word sign = Nodes::kNegates ? f & 1 : 0;
    f ^= sign;
    const auto key =
        Cache::key(Operation::compose, f, static_cast<Word>(id), static_cast<Word>(id >> 32));
    if (const Word* known = cache_.find(key)) return *known ^ sign;
    count_miss();
    const auto [f0, f1] = graph_.children(f);
    const Word low = compose(f0, by_level, id);
    const Word high = compose(f1, by_level, id);
    return cache_.store(key, choose(top, by_level[top], low, high)) ^ sign;
  }

 private:
  static std::uintptr_t stack_pointer() {
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  }

  [[gnu::always_inline]] Word conjoin(Word f, Word g) {
    if (f < g) std::swap(f, g);
    if (g <= kTrue) return g == kTrue ? f : g;
    if (f == g) return f;
    if (Nodes::kNegates && f == (g ^ 1)) return kFalse;
    if (Nodes::are_tables(f, g)) return Nodes::recode(Nodes::recode(f) & Nodes::recode(g));
    return expand_and(f, g);
  }

  [[gnu::always_inline]] Word exclusive_or(Word f, Word g) {
    const Word sign = (f ^ g) & 1;
    f &= ~Word{1};
    g &= ~Word{1};
    if (f < g) std::swap(f, g);
    if (g == kFalse || f == g || Nodes::are_tables(f, g)) return f ^ g ^ sign;
    return expand_xor(f, g) ^ sign;
  }

  Word expand_and(Word f, Word g) { return expand<&Operations::conjoin>(Operation::ite, f, g); }

  Word expand_xor(Word f, Word g) {
    return expand<&Operations::exclusive_or>(Operation::exclusive_or, f, g);
  }

  template <Word (Operations::*kApply)(Word, Word)>
  [[gnu::always_inline]] Word expand(Operation operation, Word f, Word g) {
    const auto key = Cache::key(operation, f, g, kFalse);
    if (const Word* known = cache_.find(key)) return *known;
    count_miss();
    const Level top = std::min(graph_.level(f), graph_.level(g));
    const auto [f0, f1] = graph_.cofactors(f, top);
    const auto [g0, g1] = graph_.cofactors(g, top);
    // The time goes in waiting for memory, so ask early for all that the next steps will read.
    for (const Word child : {f0, g0, f1, g1}) graph_.prefetch(child);
    const Word kept = operation == Operation::exclusive_or ? ~Word{1} : ~Word{0};
    cache_.prefetch(Cache::key(operation, std::max(f1, g1) & kept, std::min(f1, g1) & kept, 0));
    const Word low = (this->*kApply)(f0, g0);
    const Word high = (this->*kApply)(f1, g1);
    if (low == f0 && high == f1) return cache_.store(key, f);
    if (low == g0 && high == g1) return cache_.store(key, g);
    return cache_.store(key, graph_.make(top, low, high));
  }

  Word expand_ite(Word f, Word g, Word h) {
    if (Nodes::are_tables(f, g, h)) {
      const Word rows = Nodes::recode(f);
      return Nodes::recode((rows & Nodes::recode(g)) | (~rows & Nodes::recode(h)));
    }
    const auto key = Cache::key(Operation::ite, f, g, h);
    if (const Word* known = cache_.find(key)) return *known;
    count_miss();
    const Level top = std::min({graph_.level(f), graph_.level(g), graph_.level(h)});
    const auto [f0, f1] = graph_.cofactors(f, top);
    const auto [g0, g1] = graph_.cofactors(g, top);
    const auto [h0, h1] = graph_.cofactors(h, top);
    const Word low = ite(f0, g0, h0);
    const Word high = ite(f1, g1, h1);
    return cache_.store(key, graph_.make(top, low, high));
  }

  /// The choice by `test`, or by the variable at `top` if that is kNoEdge. A variable that lies
  /// above both branches needs only a node.
  Word choose(Level top, Edge test, Word low, Word high) {
    const Level below = std::min(graph_.level(low), graph_.level(high));
    if (test == kNoEdge) {
      return top < below ? graph_.make(top, low, high)
                         : ite(graph_.make(top, kFalse, kTrue), high, low);
    }
    const auto given = static_cast<Word>(test);
    if (const Level level = graph_.level(given); level < below) {
      const auto [given0, given1] = graph_.children(given);
      if (given0 == kFalse && given1 == kTrue) return graph_.make(level, low, high);
    }
    return ite(given, high, low);
  }

  /// A cube without its top literal.
  [[nodiscard]] Word rest_of(Word cube) const {
    const auto [low, high] = graph_.children(cube);
    return low == kFalse ? high : low;
  }

  void count_miss() {
    if (++misses_ % tuning::kMissesPerPoll == 0) [[unlikely]]
      poll();
  }

  [[gnu::noinline]] void poll() {
    if (phase_ != nullptr && !*phase_) {
      phase_->emplace("in memory",
                      [this] { return std::to_string(graph_.table().size()) + " nodes"; });
    }
    throw_if_stop_requested();
    if (misses_ - misses_at_begin_ > allowed_misses_) throw StepLimit{};
    if (stack_pointer() < stack_floor_) throw NeedsDeepStack{};
    check_stack();
    if (misses_ - misses_at_growth_ < cache_.size() / 2 || !cache_is_too_small()) return;
    cache_.grow();
    misses_at_growth_ = misses_;
  }

  [[nodiscard]] bool cache_is_too_small() const {
    const std::size_t nodes = graph_.table().size();
    const bool repeating =
        misses_ - misses_at_begin_ > tuning::kRepeatFactor * (nodes + cache_.size());
    const std::size_t wanted =
        repeating ? std::max(tuning::kRepeatFactor * nodes, tuning::kRepeatingCacheEntries)
                  : std::max(nodes / tuning::kNodesPerCacheEntry, tuning::kQuickCacheEntries());
    return cache_.size() < std::max(wanted, allowed_entries_);
  }

  Nodes graph_;
  Cache cache_;
  std::size_t allowed_entries_ = 0;
  std::uint64_t misses_ = 0;
  std::uint64_t misses_at_begin_ = 0;
  std::uint64_t allowed_misses_ = 0;  // From begin() on.
  std::uint64_t misses_at_growth_ = 0;
  std::uintptr_t stack_floor_ = 0;
  std::optional<Phase>* phase_ = nullptr;
};

}  // namespace bddstream::sbdd

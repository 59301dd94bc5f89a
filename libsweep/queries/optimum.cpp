#include <array>
#include <string>
#include <vector>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/exact.hpp"
#include "bddstream/solutions.hpp"
#include "libsweep/queries/annotated.hpp"
#include "libsweep/queries/ranking.hpp"

namespace bddstream {

using sweep::Penalty;

constexpr int kPenaltyBits = 126;
constexpr Penalty kImpossible = Penalty{1} << kPenaltyBits;

/// The algebra of optimisation: each node's least penalty on the way to false and to true. A
/// variable's better value has none, so a skipped level changes nothing.
class Penalties {
 public:
  using Value = std::array<Penalty, 2>;

  explicit Penalties(const Objective& objective) : maximise_(objective.maximise) {
    if (objective.costs) {
      take_costs(*objective.costs);
    } else {
      unlisted_[maximise_ ? 0 : 1] = 1;
    }
  }

  [[nodiscard]] Value of_variable(Level level) const {
    return level < listed_.size() ? listed_[level] : unlisted_;
  }

  /// The cost of an assignment that has this penalty.
  [[nodiscard]] mpq_class cost(Penalty penalty, Level vars) const {
    const mpq_class loss = mpq_class(detail::unsigned_to_mpz(penalty)) / units_in_one_;
    if (!maximise_) return best_sum_ + loss;
    return best_sum_ + static_cast<unsigned long>(unlisted_[0]) * vars - loss;
  }

  static Value of_false() { return {0, kImpossible}; }
  static Value complement(const Value& value) { return {value[1], value[0]}; }

  [[nodiscard]] Value join(Level level, const Value& low, const Value& high) const {
    const Value x = of_variable(level);
    return {std::min(x[0] + low[0], x[1] + high[0]), std::min(x[0] + low[1], x[1] + high[1])};
  }

  /// The best assignment of all leads to one of the two, so one penalty is zero. A word has the
  /// other if it is small, a bit for which it is, and a bit that tells if it follows in full.
  template <class Put>
  static void pack(const Value& value, Put& put) {
    assert(value[0] == 0 || value[1] == 0);
    const Penalty other = value[0] | value[1];
    const bool is_long = other >> 62 != 0;
    put(static_cast<std::uint64_t>(other) << 2 | (value[1] != 0 ? 2 : 0) | (is_long ? 1 : 0));
    if (is_long) sweep::put_words(other, put);
  }

  template <class Get>
  static Value unpack(Get& get) {
    const std::uint64_t word = get();
    const Penalty other = (word & 1) != 0 ? sweep::get_words<Penalty>(get) : word >> 2;
    return (word & 2) != 0 ? Value{0, other} : Value{other, 0};
  }

 private:
  static void check_size(const mpz_class& number) {
    if (mpz_sizeinbase(number.get_mpz_t(), 2) <= kPenaltyBits) return;
    throw Error("the costs cannot be added exactly in 37 digits; round them");
  }

  void take_costs(const Weights& costs) {
    for (const auto& [level, cost] : costs) {
      units_in_one_ = lcm(units_in_one_, mpq_class(cost[1] - cost[0]).get_den());
      check_size(units_in_one_);
    }
    mpz_class total;
    for (const auto& [level, cost] : costs) {
      const int better = (cost[1] > cost[0]) == maximise_ ? 1 : 0;
      const mpz_class gap(abs(cost[1] - cost[0]) * units_in_one_);
      check_size(total += gap);
      listed_.resize(level + 1);
      listed_[level][1 - better] = detail::to_int128(gap);
      best_sum_ += cost[better];
    }
  }

  bool maximise_;
  std::vector<Value> listed_;
  Value unlisted_{};
  mpz_class units_in_one_ = 1;
  mpq_class best_sum_;
};

class Optimiser::State {
 public:
  State(Reader& reader, const Objective& objective, std::optional<Level> vars, detail::Given given,
        std::size_t memory)
      : given_(std::move(given)),
        penalties_(Penalties(objective), memory / 2),
        graph_(reader, penalties_, vars, memory, given_) {
    if (graph_.roots.lower == Edge::constant(false)) return;
    least_ = graph_.value(graph_.roots.lower)[1];
    for (Level level = 1; level <= given_.deepest(); ++level) {
      if (const auto value = given_[level]) least_ += penalties_.of_variable(level)[*value ? 1 : 0];
    }
    cost_ = penalties_.cost(least_, graph_.roots.vars);
  }

  [[nodiscard]] StopReason stopped() const { return graph_.roots.stopped; }
  [[nodiscard]] const std::optional<mpq_class>& cost() const { return cost_; }

  /// Lists the best solutions of `f` under the first `decided` places of the cube.
  bool list(Edge f, Level decided, const SolutionSink& sink) {
    const Level level = std::min(f.level(), graph_.roots.vars + 1);
    cube_.resize(decided);
    while (cube_.size() + 1 < level) cube_ += free_choice(cube_.size() + 1);
    if (f.is_constant()) return sink(cube_);
    if (++steps_ % 256 == 0) check_stack();

    const Cofactors children = graph_.cofactors(f);
    for (const int value : {0, 1}) {
      const Edge child = value == 0 ? children.low : children.high;
      if (penalties_.of_variable(level)[value] + graph_.value(child)[1] > graph_.value(f)[1]) {
        continue;
      }
      cube_.resize(level - 1);
      cube_ += "01"[value];
      if (!list(child, level, sink)) return false;
    }
    return true;
  }

  void list(const SolutionSink& sink) {
    if (cost_) list(graph_.roots.lower, 0, sink);
  }

  void rank(const RankedSink& sink) {
    if (!cost_) return;
    const Level vars = graph_.roots.vars;
    sweep::Ranking(graph_.roots.lower, vars, [&](Edge f, Level level) {
      return choices(f, level);
    }).run([&](std::string_view assignment, Penalty penalty) {
      return sink(assignment, penalties_.cost(least_ + penalty, vars));
    });
  }

 private:
  std::array<sweep::Choice<Edge>, 2> choices(Edge f, Level level) {
    const Cofactors children = f.level() == level ? graph_.cofactors(f) : Cofactors{f, f};
    std::array<sweep::Choice<Edge>, 2> both{{{children.low, {}}, {children.high, {}}}};
    if (const auto value = given_[level]) {
      both[*value ? 1 : 0].penalty = 0;
      return both;
    }
    for (const int value : {0, 1}) {
      const Penalty below = graph_.value(both[value].next)[1];
      if (below >= kImpossible) continue;
      both[value].penalty = penalties_.of_variable(level)[value] + below - graph_.value(f)[1];
    }
    return both;
  }

  [[nodiscard]] char free_choice(Level level) const {
    if (const auto value = given_[level]) return *value ? '1' : '0';
    const auto [of_zero, of_one] = penalties_.of_variable(level);
    return of_zero == of_one ? '-' : of_zero < of_one ? '0' : '1';
  }

  detail::Given given_;
  sweep::ValueTable<Penalties> penalties_;
  sweep::Annotated<sweep::ValueTable<Penalties>> graph_;
  Penalty least_ = 0;
  std::optional<mpq_class> cost_;
  std::string cube_;
  std::uint64_t steps_ = 0;
};

Optimiser::Optimiser(Reader& reader, const Objective& objective, std::optional<Level> vars,
                     const std::map<Level, bool>& given)
    : state_(std::make_unique<State>(reader, objective, vars, detail::Given(given),
                                     cache_allowance())) {}

Optimiser::~Optimiser() = default;

StopReason Optimiser::stopped() const {
  return state_->stopped();
}

std::optional<mpq_class> Optimiser::cost() const {
  return state_->cost();
}

void Optimiser::list(const SolutionSink& sink) {
  state_->list(sink);
}

void Optimiser::rank(const RankedSink& sink) {
  state_->rank(sink);
}

}  // namespace bddstream

#include "libproblem/graphs/weighted_sum.hpp"

#include <cstring>

#include "libproblem/graphs/expansion.hpp"
#include "libsweep/engine/evaluate.hpp"

namespace bddstream::graphs {
namespace {

/// How a number travels with a state: as an array of digits, whose length all states of a level
/// share.
template <class Number>
struct Digits;

template <>
struct Digits<WideFloat> {
  using Digit = WideFloat;
  using Length = sweep::FixedWidth<1>;

  static Length length_for(WideFloat /*bound*/) { return {}; }
  static WideFloat number(const Digit* value, Length) { return *value; }
  static void clear(Digit* out, Length) { *out = {}; }
  static void add(Digit* sum, const Digit* value, Length) { *sum += *value; }
  static void multiply(const Digit* value, Length, WideFloat factor, Digit* out, Length) {
    *out = *value * factor;
  }
};

template <>
struct Digits<mpz_class> {
  using Digit = mp_limb_t;
  using Length = std::uint32_t;

  static Length length_for(const mpz_class& bound) {
    return std::max<Length>(1, mpz_size(bound.get_mpz_t()));
  }

  static mpz_class number(const Digit* value, Length length) {
    mpz_class result;
    mpz_import(result.get_mpz_t(), length, -1, sizeof(Digit), 0, 0, value);
    return result;
  }

  static void clear(Digit* out, Length length) {
    with_word_count(length, [&](auto digits) { std::fill_n(out, +digits, 0); });
  }

  static void add(Digit* sum, const Digit* value, Length length) {
    with_word_count(length, [&](auto digits) {
      Digit carry = 0;
      for (std::size_t at = 0; at < digits; ++at) {
        const Digit partial = value[at] + carry;
        sum[at] += partial;
        carry = Digit{partial < carry} | Digit{sum[at] < partial};
      }
      assert(carry == 0);
    });
  }

  /// The product is known to fit `out`.
  static void multiply(const Digit* value, Length length, const mpz_class& factor, Digit* out,
                       Length out_length) {
    const mpz_srcptr raw = factor.get_mpz_t();
    if (length == out_length && mpz_size(raw) == 1 && mpz_getlimbn(raw, 0) == 1) [[likely]] {
      return with_word_count(length,
                             [&](auto digits) { std::memcpy(out, value, digits * sizeof *out); });
    }
    std::fill_n(out, out_length, 0);
    for (Length at = 0; at < std::min<std::size_t>(mpz_size(raw), out_length); ++at) {
      const Length used = std::min(length, out_length - at);
      const Digit carry = mpn_addmul_1(out + at, value, used, mpz_getlimbn(raw, at));
      if (at + used < out_length) out[at + used] = carry;
    }
  }
};

std::vector<EdgeId> stage_starts(const StateSpace& space) {
  std::vector<EdgeId> starts{0};
  for (Level level = 1; level <= space.depth(); ++level) {
    if (level == space.depth() || level - starts.back() == tuning::kEdgesPerStage ||
        space.merges_much(level)) {
      starts.push_back(level);
    }
  }
  return starts;
}

/// The weights of the sets that have reached a stage, by their Outcome so far.
template <class Number>
struct Checkpoint {
  EdgeId decided = 0;
  std::array<Number, 4> sums{Number(1)};

  [[nodiscard]] const Number& of(Outcome outcome) const {
    return sums[static_cast<std::size_t>(outcome)];
  }

  [[nodiscard]] Bounds<Number> bounds(std::span<const EdgeWeight<Number>> weights) const {
    const Number all = weight_of_all(weights.subspan(decided));
    const Number none = weight_of_none(weights.subspan(decided));
    const Number lower = of(Outcome::accepted) * all + of(Outcome::accepted_if_rest_zero) * none;
    return {lower, lower + of(Outcome::open) * all};
  }
};

/// Sends weights down the stages. It also adds up the values of each stage, which gives the bounds,
/// and tells how many digits the next values need. A bound from the number of edges alone would
/// make a sparse family's values several times as long.
template <class Number>
class SumEvaluation {
  using Arithmetic = Digits<Number>;
  using Length = typename Arithmetic::Length;
  using Branch = sweep::Branch<std::uint8_t>;

 public:
  using Digit = typename Arithmetic::Digit;
  static constexpr bool kSumsTerminalZero = false;

  SumEvaluation(std::span<const EdgeWeight<Number>> weights, std::span<const EdgeId> starts,
                std::size_t words, Checkpoint<Number>& checkpoint)
      : weights_(weights),
        starts_(starts),
        words_(words),
        checkpoint_(checkpoint),
        terminal_length_(Arithmetic::length_for(weight_of_all(weights))) {
    lengths_.fill(Arithmetic::length_for(Number(1)));
  }

  /// Only the present stage and the next have values.
  [[nodiscard]] Length digits(Level stage) const {
    return stage == kConstantLevel ? terminal_length_ : lengths_[stage % 2];
  }

  void enter(Level stage, unsigned partitions) {
    if (stage > 1) close(stage - 1);
    factors_ = {Number(1)};
    for (EdgeId edge = starts_[stage - 1]; edge < starts_[stage]; ++edge) {
      for (std::size_t choice = 0, count = factors_.size(); choice < count; ++choice) {
        factors_.push_back(Number(factors_[choice] * weights_[edge].present));
        factors_[choice] *= weights_[edge].absent;
      }
    }
    const auto since = weights_.first(starts_[stage]).subspan(checkpoint_.decided);
    Number bound{};
    for (const Number& sum : checkpoint_.sums) bound += sum;
    lengths_[(stage + 1) % 2] = Arithmetic::length_for(bound * weight_of_all(since));
    sums_.assign(partitions, std::vector<Digit>(checkpoint_.sums.size() * digits(stage)));
  }

  void observe(const char* keys, const Digit* values, std::size_t count, Level stage,
               unsigned partition) {
    const Length length = digits(stage);
    // A copy, since the partitions' own sums may share a cache line.
    std::vector<Digit> sums = sums_[partition];
    for (std::size_t at = 0; at < count; ++at) {
      const Outcome outcome = Settled::read(reinterpret_cast<const Word*>(keys) + at * words_);
      Arithmetic::add(&sums[static_cast<std::size_t>(outcome) * length], values + at * length,
                      length);
    }
    std::ranges::copy(sums, sums_[partition].begin());
  }

  void start(const Branch& branch, Digit* out) const {
    clear(out, branch.to);
    *out = Digit(1);
  }
  void send(const Digit* value, const Branch& branch, Digit* out) const {
    Arithmetic::multiply(value, digits(branch.from), factors_[branch.weight], out,
                         digits(branch.to));
  }
  void clear(Digit* out, Level stage) const { Arithmetic::clear(out, digits(stage)); }
  void add(Digit* out, const Digit* value, Level stage) const {
    Arithmetic::add(out, value, digits(stage));
  }

 private:
  void close(Level stage) {
    Checkpoint<Number> next{starts_[stage - 1], {}};
    for (const std::vector<Digit>& own : sums_) {
      for (std::size_t at = 0; at < next.sums.size(); ++at) {
        next.sums[at] += Arithmetic::number(&own[at * digits(stage)], digits(stage));
      }
    }
    checkpoint_ = std::move(next);
  }

  std::span<const EdgeWeight<Number>> weights_;
  std::span<const EdgeId> starts_;
  std::size_t words_;
  Checkpoint<Number>& checkpoint_;
  Length terminal_length_;
  std::array<Length, 2> lengths_;
  std::vector<Number> factors_;           // By the choice of the present stage's edges.
  std::vector<std::vector<Digit>> sums_;  // By partition, a sum for each outcome.
};

template <class Number>
Number evaluate_stages(sweep::Store& store, const StateSpace& space, std::span<const EdgeId> starts,
                       const SumEvaluation<Number>& evaluation) {
  return with_state_width(space, [&](auto width) {
    sweep::TopDownEvaluation search(store, StageExpansion(store, space, width, starts), evaluation);
    search.run();
    return Digits<Number>::number(search.total(true).data(), evaluation.digits(kConstantLevel));
  });
}

}  // namespace

template <class Number>
Bounds<Number> weighted_sum(sweep::Store& store, const StateSpace& space,
                            std::span<const EdgeWeight<Number>> weights) {
  assert(weights.size() == space.depth());
  const std::vector<EdgeId> starts = stage_starts(space);
  Checkpoint<Number> checkpoint;
  const SumEvaluation<Number> evaluation(weights, starts, space.words(), checkpoint);
  try {
    const Number sum = evaluate_stages(store, space, starts, evaluation);
    return {sum, sum};
  } catch (const Stopped& stop) {
    Bounds<Number> bounds = checkpoint.bounds(weights);
    bounds.stopped = stop.reason();
    return bounds;
  }
}

template Bounds<mpz_class> weighted_sum(sweep::Store&, const StateSpace&,
                                        std::span<const EdgeWeight<mpz_class>>);
template Bounds<WideFloat> weighted_sum(sweep::Store&, const StateSpace&,
                                        std::span<const EdgeWeight<WideFloat>>);

}  // namespace bddstream::graphs

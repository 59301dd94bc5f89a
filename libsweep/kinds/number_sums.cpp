// Sums over all assignments of a number, each in one pass from the top down.

#include <algorithm>
#include <mutex>

#include "libsweep/engine/evaluate.hpp"
#include "libsweep/kinds/number_rules.hpp"

namespace bddstream::sweep {
namespace {

using Limb = mp_limb_t;

/// Masses and sums of a Measure, as a fixed number of limbs in two's complement. What reaches a
/// node counts all the assignments below it too, so a level that an edge skips changes nothing, and
/// every share is a whole number.
class MassArithmetic {
 public:
  MassArithmetic(const Measure& measure, std::size_t spare_bits)
      : measure_(measure),
        limbs_((mpz_sizeinbase(measure.total.get_mpz_t(), 2) + spare_bits) / GMP_LIMB_BITS + 1) {}

  [[nodiscard]] mp_size_t limbs() const { return limbs_; }

  [[nodiscard]] mpz_class read(const Limb* number) const {
    mpz_class value;
    mpz_import(value.get_mpz_t(), limbs_, -1, sizeof(Limb), 0, 0, number);
    if (is_negative(number)) value -= mpz_class(1) << limbs_ * GMP_LIMB_BITS;
    return value;
  }

  void write(const mpz_class& value, Limb* out) const {
    std::fill_n(out, limbs_, 0);
    mpz_export(out, nullptr, -1, sizeof(Limb), 0, 0, value.get_mpz_t());
    if (value < 0) mpn_neg(out, out, limbs_);
  }

  void write_total(Limb* out) const { write(measure_.total, out); }

  /// The share of `number` that goes along a branch.
  void share(const Limb* number, const Branch<Int128>& branch, Limb* out) const {
    if (const auto found = measure_.odds.find(branch.from); found != measure_.odds.end()) {
      const auto& [low, high] = found->second;
      return write(read(number) * (branch.is_high ? high : low) / (low + high), out);
    }
    mpn_rshift(out, number, limbs_, 1);
    if (is_negative(number)) out[limbs_ - 1] |= Limb{1} << (GMP_LIMB_BITS - 1);
  }

  void add_product(Limb* sum, const Limb* mass, Int128 weight) const {
    const auto accumulate = weight < 0 ? mpn_submul_1 : mpn_addmul_1;
    mp_size_t place = 0;
    for (Int128 rest = magnitude(weight); rest != 0; rest >>= GMP_LIMB_BITS, ++place) {
      accumulate(sum + place, mass, limbs_ - place, static_cast<Limb>(rest));
    }
  }

 private:
  [[nodiscard]] bool is_negative(const Limb* number) const {
    return number[limbs_ - 1] >> (GMP_LIMB_BITS - 1) != 0;
  }

  const Measure& measure_;
  mp_size_t limbs_;
};

/// A value is the mass of some paths, and then the sum over them of mass times weight so far.
struct Integral {
  using Digit = Limb;
  static constexpr bool kSumsTerminalZero = true;

  /// A path has a weight of 127 bits on each of up to 2^22 levels.
  static constexpr std::size_t kBitsOfAPath = 150;

  MassArithmetic arithmetic;

  [[nodiscard]] std::size_t digits(Level /*level*/) const { return 2 * arithmetic.limbs(); }
  void clear(Digit* out, Level level) const { std::fill_n(out, digits(level), 0); }
  void add(Digit* sum, const Digit* value, Level /*level*/) const {
    const mp_size_t limbs = arithmetic.limbs();
    mpn_add_n(sum, sum, value, limbs);
    mpn_add_n(sum + limbs, sum + limbs, value + limbs, limbs);
  }
  void start(const Branch<Int128>& branch, Digit* out) const {
    clear(out, branch.to);
    arithmetic.write_total(out);
    arithmetic.add_product(out + arithmetic.limbs(), out, branch.weight);
  }
  void send(const Digit* value, const Branch<Int128>& branch, Digit* out) const {
    const mp_size_t limbs = arithmetic.limbs();
    arithmetic.share(value, branch, out);
    arithmetic.share(value + limbs, branch, out + limbs);
    arithmetic.add_product(out + limbs, out, branch.weight);
  }
};

/// A level below all variables, with one request for each value of the function.
constexpr Level kLevelOfValues = kConstantLevel - 1;

/// Keeps paths apart by their sums of weights. The arcs that leave kLevelOfValues tell its values.
struct ValueRule {
  using Weight = Int128;
  using Key = OffsetKey;
  static constexpr LevelIndex kIndexOfValues = 1;

  Key operand;

  [[nodiscard]] Request<Key, Weight> root() const { return {operand, false, 0, kIndexOfValues}; }
  static Request<Key, Weight> child(const Key& key, const NumberNodes<1>& nodes, LevelIndex level,
                                    bool is_high) {
    if (level == kIndexOfValues) return {.weight = key.offset};
    return {key.child(nodes[0], is_high), false, 0, kIndexOfValues};
  }
};

/// Distinct values with their masses, in no order.
struct Bins {
  explicit Bins(Store& store) : values(store), masses(store) {}

  void add(Int128 value, std::span<const Limb> mass) {
    least = std::min(least, value);
    greatest = std::max(greatest, value);
    values.push(value);
    masses.append(mass);
  }

  template <class Visit>
  void drain(std::size_t limbs, Visit visit) {
    std::vector<Limb> mass(limbs);
    Scanner<Limb> next_limb(masses);
    for (Scanner<Int128> next_value(values); !next_value.done();) {
      for (Limb& limb : mass) limb = next_limb.next();
      visit(next_value.next(), mass);
    }
  }

  Tape<Int128> values;
  Tape<Limb> masses;
  Int128 least = kLargestInt128;
  Int128 greatest = -kLargestInt128;
};

/// Sends masses down, and puts those that reach kLevelOfValues into bins.
struct Binning {
  using Digit = Limb;
  static constexpr bool kSumsTerminalZero = true;

  const MassArithmetic& arithmetic;
  Bins& bins;
  std::mutex& bins_mutex;

  [[nodiscard]] std::size_t digits(Level /*level*/) const { return arithmetic.limbs(); }
  void clear(Digit* out, Level level) const { std::fill_n(out, digits(level), 0); }
  void add(Digit* sum, const Digit* value, Level /*level*/) const {
    mpn_add_n(sum, sum, value, arithmetic.limbs());
  }
  void start(const Branch<Int128>& /*branch*/, Digit* out) const { arithmetic.write_total(out); }
  void send(const Digit* value, const Branch<Int128>& branch, Digit* out) const {
    if (branch.from != kLevelOfValues) return arithmetic.share(value, branch, out);
    clear(out, branch.to);
    if (branch.is_high || mpn_zero_p(value, arithmetic.limbs()) != 0) return;
    const std::lock_guard lock(bins_mutex);
    bins.add(branch.weight, {value, digits(branch.from)});
  }
};

/// A distribution sort: bins that do not fit the memory are dealt into ranges of values.
void list_ascending(Bins bins, const MassArithmetic& arithmetic,
                    const std::function<void(Int128, const mpz_class&)>& take) {
  constexpr std::size_t kBytesForABin = 96;
  constexpr std::size_t kRanges = 8;
  throw_if_stop_requested();
  Store& store = bins.values.store();
  const std::size_t limbs = arithmetic.limbs();
  const std::size_t room = store.shared_bytes() / (kBytesForABin + limbs * sizeof(Limb));
  if (bins.values.size() <= std::max<std::size_t>(room, 1)) {
    std::map<Int128, mpz_class> sorted;
    bins.drain(limbs, [&](Int128 value, const auto& mass) {
      sorted[value] = arithmetic.read(mass.data());
    });
    for (const auto& [value, mass] : sorted) take(value, mass);
    return;
  }
  const auto distance = [&](Int128 value) { return __uint128_t(value) - __uint128_t(bins.least); };
  const __uint128_t width = distance(bins.greatest) / kRanges + 1;
  std::vector<Bins> ranges;
  while (ranges.size() < kRanges) ranges.emplace_back(store);
  bins.drain(limbs, [&](Int128 value, const auto& mass) {
    ranges[distance(value) / width].add(value, mass);
  });
  for (Bins& range : ranges) {
    range.values.park();
    range.masses.park();
  }
  for (Bins& range : ranges) list_ascending(std::move(range), arithmetic, take);
}

}  // namespace

mpz_class integrate(const NumberDiagram& f, const Measure& measure) {
  if (measure.total == 0) return 0;
  const Operands<EdgeValued, 1> operands({&f.graph});
  const SumRule<1> rule{{AddendView({f}, operands.levels())}};
  const MassArithmetic arithmetic(measure, Integral::kBitsOfAPath);
  TopDownEvaluation evaluation(f.store(), KeyedProduct<EdgeValued, SumRule<1>>(rule, operands),
                               Integral{arithmetic});
  evaluation.run();
  return arithmetic.read(evaluation.total(false).data() + arithmetic.limbs());
}

void histogram(const NumberDiagram& f, const Measure& measure,
               const std::function<void(Int128, const mpz_class&)>& take) {
  if (measure.total == 0) return;
  const MassArithmetic arithmetic(measure, 0);
  Bins bins(f.store());
  std::mutex bins_mutex;
  const KeyedProduct<EdgeValued, ValueRule> product(
      {{{f.graph.root}, 0, f.offset}},
      Operands<EdgeValued, 1>({&f.graph}, {kConstantLevel, kLevelOfValues}));
  TopDownEvaluation(f.store(), product, Binning{arithmetic, bins, bins_mutex}).run();
  f.store().trim();
  list_ascending(std::move(bins), arithmetic, take);
}

}  // namespace bddstream::sweep

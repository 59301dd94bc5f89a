// The numbers that a Family tells of itself. Each is an algebra of the one evaluation.

#include "family_measures.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/family_methods.hpp"
#include "bddstream/error.hpp"
#include "family_core.hpp"

namespace bddstream {

using detail::FamilyCore;
using detail::SetCounts;

namespace {

/// Most counts fit 128 bits, which need no heap.
struct ShortSetCounts {
  using Value = __uint128_t;
  struct Overflow {};

  static Value of_false() { return 0; }
  static Value complement(Value /*no_sets*/) { return 1; }
  static Value join(Level /*item*/, Value low, Value high) {
    if (low + high < low) throw Overflow();
    return low + high;
  }
};

mpz_class count_sets_of(const Family& f) {
  try {
    return detail::unsigned_to_mpz(FamilyCore::evaluate(f, ShortSetCounts()));
  } catch (const ShortSetCounts::Overflow&) {
    return FamilyCore::evaluate(f, SetCounts());
  }
}

/// By variable, the value of the inner family that it stands for, or else null.
template <class Value>
using InnerValues = std::span<const Value* const>;

/// The number of sets, to within rounding.
struct RoughSetCounts {
  using Value = double;

  static double of_false() { return 0; }
  static double complement(double /*no_sets*/) { return 1; }
  [[nodiscard]] double join(Level item, double low, double high) const {
    return low + (inner[item - 1] != nullptr ? *inner[item - 1] * high : high);
  }

  InnerValues<double> inner;
};

/// The sum of x^k over the sets, where k is a set's size, for x = 2^bits. With x = 1 that is their
/// number. With an x above that number, its digits are the numbers of each size (Kronecker
/// substitution). Each sum is divided by its lowest power of x, so that empty sizes take no digits.
struct SizeSums {
  struct Value {
    mpz_class digits;
    std::uint64_t lowest;  ///< The size that the lowest digit counts.
  };

  static Value of_false() { return {0, 0}; }
  static Value complement(const Value& /*no_sets*/) { return {1, 0}; }

  [[nodiscard]] Value join(Level item, Value low, Value high) const {
    const Value* const nested = inner[item - 1];
    if (nested != nullptr) high.digits *= nested->digits;
    high.lowest += nested != nullptr ? nested->lowest : 1;
    if (low.digits == 0) return high;
    if (high.digits == 0) return low;
    if (high.lowest < low.lowest) std::swap(low, high);
    high.digits <<= (high.lowest - low.lowest) * bits;
    high.digits += low.digits;
    return {std::move(high.digits), low.lowest};
  }

  template <class Put>
  static void pack(const Value& value, Put put) {
    put(value.lowest);
    SetCounts::pack(value.digits, put);
  }

  template <class Get>
  static Value unpack(Get get) {
    const std::uint64_t lowest = get();
    return {SetCounts::unpack(std::ref(get)), lowest};
  }

  InnerValues<Value> inner;
  std::size_t bits;
};

/// A value is dropped once the one family that uses it has its own, since values may be long.
template <class Algebra, class... Settings>
typename Algebra::Value evaluate_nested(const Family& outer,
                                        std::span<const detail::InnerFamily> inner,
                                        Settings... settings) {
  using Value = typename Algebra::Value;
  std::deque<std::pair<sbdd::Var, Value>> waiting;
  std::vector<const Value*> by_variable(FamilyCore::of(outer).items());
  const Algebra algebra{by_variable, settings...};
  for (const auto& [var, last, sets] : inner) {
    Value value = FamilyCore::evaluate(sets, algebra);
    while (!waiting.empty() && waiting.back().first <= last) waiting.pop_back();
    by_variable[var] = &waiting.emplace_back(var, std::move(value)).second;
  }
  return FamilyCore::evaluate(outer, algebra);
}

/// Enough bits for the number of sets.
std::size_t bits_of_count(const Family& outer, std::span<const detail::InnerFamily> inner) {
  const double sets = evaluate_nested<RoughSetCounts>(outer, inner);
  if (std::isfinite(sets)) return std::ilogb(sets + 1) + 2;
  const mpz_class exact = evaluate_nested<SizeSums>(outer, inner, std::size_t{0}).digits;
  return mpz_sizeinbase(exact.get_mpz_t(), 2);
}

/// The sum over the sets of the product of their variables' odds, p / (1 - p), in which a skipped
/// variable needs no factor. A certain variable has infinite odds. So those are counted apart, and
/// only the sets that have the most of them are summed.
struct OddsSums {
  struct Value {
    WideFloat sum;
    std::uint64_t certain;
  };

  static Value of_false() { return {{}, 0}; }
  static Value complement(Value /*no_sets*/) { return {WideFloat(1.0), 0}; }

  [[nodiscard]] Value join(Level item, Value low, Value high) const {
    high = {high.sum * odds[item - 1].sum, high.certain + odds[item - 1].certain};
    if (low.sum.is_zero() || high.sum.is_zero()) return low.sum.is_zero() ? high : low;
    if (low.certain != high.certain) return low.certain > high.certain ? low : high;
    return {low.sum + high.sum, low.certain};
  }

  std::span<const Value> odds;
};

}  // namespace

mpz_class count(const Family& f) {
  std::optional<mpz_class>& known = FamilyCore::cell(f).count;
  if (!known) known = count_sets_of(f);
  return *known;
}

std::vector<mpz_class> detail::count_by_size(const Family& outer,
                                             std::span<const InnerFamily> inner) {
  const std::size_t bits = bits_of_count(outer, inner);
  auto [rest, lowest] = evaluate_nested<SizeSums>(outer, inner, bits);
  if (rest == 0) return {};
  std::vector<mpz_class> counts(lowest);
  for (; rest != 0; rest >>= bits) {
    mpz_fdiv_r_2exp(counts.emplace_back().get_mpz_t(), rest.get_mpz_t(), bits);
  }
  return counts;
}

std::vector<mpz_class> count_by_size(const Family& f) {
  return detail::count_by_size(f, {});
}

WideFloat probability(const Family& f, std::span<const double> chances) {
  if (chances.size() != FamilyCore::of(f).items() ||
      !std::ranges::all_of(chances, [](double p) { return p >= 0 && p <= 1; })) {
    throw Error("each variable needs a probability from 0 to 1");
  }
  std::vector<OddsSums::Value> odds;
  OddsSums::Value scale{WideFloat(1.0), 0};
  for (const double p : chances) {
    const WideFloat absent(p == 1 ? 1 : 1 - p);
    odds.push_back({WideFloat(p) / absent, p == 1 ? 1U : 0U});
    scale = {scale.sum * absent, scale.certain + odds.back().certain};
  }
  const OddsSums::Value total = FamilyCore::evaluate(f, OddsSums{odds});
  if (total.certain != scale.certain) return {};
  return std::min(total.sum * scale.sum, WideFloat(1.0));
}

std::uint64_t node_count(const Family& f) {
  const detail::FamilyCell& home = FamilyCore::cell(f);
  if (home.diagram) return home.diagram->size();
  std::uint64_t nodes = 0;
  home.core->fold(home.id.value(), [&](Level, auto, auto) { return ++nodes; });
  return nodes;
}

}  // namespace bddstream

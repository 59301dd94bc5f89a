#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/function.hpp"
#include "bddstream/output.hpp"
#include "bddstream/sbdd/multi_valued.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream {

namespace detail {
struct NumberCell;
}

/// A function from the assignments of a FunctionManager's variables to exact numbers, as a value
/// that is cheap to copy. It is an edge-valued diagram (Lai and Sastry, DAC 1992) that is swept
/// level by level, and goes to a temporary file when the memory budget runs short.
///
/// The values are fractions over one denominator. If that, a numerator, or the difference of two
/// would need more than 127 bits, the operation throws Error. It may also throw Stopped. Every
/// Number then still holds its function.
class Number {
 public:
  /// No function yet. It can be assigned, compared and tested with empty(); other uses throw.
  Number() = default;
  /// A constant.
  Number(const FunctionManager& manager, const mpq_class& value);
  /// 1 where `f` is true, and 0 elsewhere.
  explicit Number(const Function& f);
  /// The bits must be functions of manager.in_memory().
  Number(const FunctionManager& manager, const sbdd::MultiValued& bits);

  /// Whether the two are the same function. compare() tells where their values are equal.
  bool operator==(const Number& other) const;

  [[nodiscard]] bool empty() const { return cell_ == nullptr; }
  [[nodiscard]] FunctionManager manager() const;

  /// These take constant time.
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] mpq_class least() const;
  [[nodiscard]] mpq_class greatest() const;
  /// The least number that makes every value whole.
  [[nodiscard]] mpz_class denominator() const;

  Number operator-() const { return *this * -1; }
  Number operator+(const Number& other) const;
  Number operator-(const Number& other) const;
  Number operator*(const Number& other) const;
  Number operator+(const mpq_class& value) const { return *this + Number(manager(), value); }
  Number operator-(const mpq_class& value) const { return *this - Number(manager(), value); }
  Number operator*(const mpq_class& value) const { return *this * Number(manager(), value); }
  Number& operator+=(const Number& other) { return *this = *this + other; }
  Number& operator-=(const Number& other) { return *this = *this - other; }
  Number& operator*=(const Number& other) { return *this = *this * other; }

 private:
  friend struct detail::NumberCell;

  std::shared_ptr<detail::NumberCell> cell_;
};

struct WeightedTerm {
  mpq_class weight;
  Function condition;
};

/// The sum of the weights whose conditions hold. Conditions that are single literals cost no sweep.
Number weighted_sum(const FunctionManager& manager, std::span<const WeightedTerm> terms);
/// A binary number, lowest bit first. If it is signed, the last bit has a negative weight.
Number word(const FunctionManager& manager, std::span<const Function> bits, bool is_signed = false);

Number min(const Number& a, const Number& b);
Number max(const Number& a, const Number& b);
Number abs(const Number& f);
Number ite(const Function& condition, const Number& then, const Number& otherwise);

enum class Relation : std::uint8_t { less, at_most, equal, unequal, at_least, greater };

/// Where the value of `a` has that relation to the value of `b`.
Function compare(const Number& a, Relation relation, const Number& b);
Function compare(const Number& a, Relation relation, const mpq_class& b);

/// `f` with variables fixed. Throws if a variable is given both values.
Number restrict(const Number& f, std::span<const sbdd::Literal> fixed);

/// The sum, the least or the greatest of the values of `f` over all assignments to `vars`.
Number sum_over(const Number& f, std::span<const sbdd::Var> vars);
Number min_over(const Number& f, std::span<const sbdd::Var> vars);
Number max_over(const Number& f, std::span<const sbdd::Var> vars);

/// `f` with each variable v replaced by vars[v], all at once. Variables past the end stay. It takes
/// no sweep if the support keeps its order.
Number rename(const Number& f, std::span<const sbdd::Var> vars);

/// For some variables, what an assignment's weight is multiplied by if the variable is 0 and if it
/// is 1. Neither may be negative. The other variables weigh 1 either way.
using VariableWeights = std::map<sbdd::Var, std::array<mpq_class, 2>>;

/// The sum of value times weight over all assignments to the manager's variables. Where the weights
/// of all variables are probabilities, that is the expectation.
mpq_class sum(const Number& f, const VariableWeights& weights = {});

/// Gives each value, ascending, with the number of assignments that have it, or their weight.
/// Values of no weight are left out. `take` must not use the manager.
void histogram(const Number& f,
               const std::function<void(const mpq_class& value, const mpq_class& weight)>& take,
               const VariableWeights& weights = {});

/// The value of `f` where each variable v is values[v].
mpq_class evaluate(const Number& f, const std::vector<bool>& values);
/// The first assignment, in the order of a stream, whose value is not 0.
std::optional<std::vector<bool>> first_nonzero(const Number& f);
/// The variables that `f` depends on, from the top level down.
std::vector<sbdd::Var> support(const Number& f);
std::uint64_t node_count(const Number& f);

/// The bits of the values, as functions of manager().in_memory(). Throws Error unless the values
/// are whole and not negative, and the bits fit in memory.
sbdd::MultiValued to_multi_valued(const Number& f);

/// What a stream that may be partial says. Where `known` is false, the value is arbitrary.
struct PartialNumber {
  Number value;
  Function known;
  StopReason stopped = StopReason::none;
};

/// Reads a number stream, or a Boolean one as 0 and 1, to its end. Levels become variables as in
/// read() for a Function. A partial stream throws Stopped.
Number read_number(FunctionManager& manager, Reader& reader, std::span<const sbdd::Var> vars = {});
PartialNumber read_partial_number(FunctionManager& manager, Reader& reader,
                                  std::span<const sbdd::Var> vars = {});

/// Writes a number stream, each variable at its present level. The header's denominator and list of
/// levels are filled in. As with write_stream(), the caller commits the Output, and
/// Progress::stopped tells whether the stream is partial.
Progress write(const Number& f, Output& output, Header header, const WriterOptions& options = {});
/// The same, up to the first assignment that is not known.
Progress write(const PartialNumber& f, Output& output, Header header,
               const WriterOptions& options = {});

}  // namespace bddstream

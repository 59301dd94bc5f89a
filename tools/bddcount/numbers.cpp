#include "numbers.hpp"

#include <string>

#include "bddstream/detail/exact.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/wide_float.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {
namespace {

class ValueReport {
 public:
  ValueReport(Invocation& call, Reader reader, const Weighing& weighing)
      : call_(call), manager_(0, function_options(call)), is_weighted_(weighing.weights) {
    const std::string name = reader.name();
    const auto stream = detail::NumberStream::read(manager_, std::move(reader));
    f_ = stream.number;
    extend_to_vars(manager_, weighing.vars, name);
    has_unknown_vars_ =
        is_partial() && !weighing.vars && detail::has_unknown_vars(stream.variables);
    for (const auto& [level, pair] : weighing.weights.value_or(Weights())) {
      weights_[variable_at(level, " has a weight")] = pair;
    }
    for (const auto& [level, value] : weighing.given) {
      const std::array<mpq_class, 2> even{1, 1};
      weights_.try_emplace(variable_at(level, " is given"), even).first->second[value ? 0 : 1] = 0;
    }
    if (is_partial()) unknown_ = sum(Number(~f_.known), weights_);
  }

  [[nodiscard]] StopReason stopped() const { return f_.stopped; }

  /// A value that is not known may be anything, and so may the sum then.
  void print_sum() {
    if (unknown_ != 0 || has_unknown_vars_) return call_.output().write("-inf inf\n");
    const std::string total = text_of(sum(f_.value, weights_));
    call_.output().write(total + (is_partial() ? ' ' + total : "") + '\n');
  }

  /// What is not known is counted under the least value, and taken off that again.
  void print_histogram() {
    const mpq_class least = f_.value.least();
    const Number values =
        is_partial() ? ite(f_.known, f_.value, Number(manager_, least)) : f_.value;
    const auto print = [&](const mpq_class& value, const mpq_class& weight) {
      const mpq_class known = value == least ? weight - unknown_ : weight;
      if (known == 0) return;
      std::string line = detail::exact_text(value) + '\t' + text_of(known);
      if (is_partial()) line += '\t' + (has_unknown_vars_ ? "inf" : text_of(known + unknown_));
      call_.output().write(line + '\n');
    };
    histogram(values, print, weights_);
  }

 private:
  [[nodiscard]] bool is_partial() const { return f_.stopped != StopReason::none; }

  sbdd::Var variable_at(Level level, std::string_view use) {
    while (has_unknown_vars_ && manager_.variables() < level) manager_.add_variable();
    if (level <= manager_.variables()) return level - 1;
    throw Error('x' + std::to_string(level) + std::string(use) + ", but the stream has " +
                std::to_string(manager_.variables()) + " variables; give --vars");
  }

  [[nodiscard]] std::string text_of(const mpq_class& total) const {
    if (!is_weighted_) return detail::exact_text(total);
    return (total < 0 ? "-" : "") + WideFloat(mpq_class(total < 0 ? -total : total)).to_string();
  }

  Invocation& call_;
  FunctionManager manager_;
  bool is_weighted_;
  PartialNumber f_;
  VariableWeights weights_;
  bool has_unknown_vars_ = false;
  mpq_class unknown_;  // The weight of the assignments that a partial stream leaves open.
};

}  // namespace

int print_values(Invocation& call, Reader reader, const Weighing& weighing) {
  const bool is_histogram = call.has("histogram");
  StopReason stopped = StopReason::none;
  std::string_view caveat = "; these are bounds, and other values may occur";
  try {
    ValueReport report(call, std::move(reader), weighing);
    is_histogram ? report.print_histogram() : report.print_sum();
    stopped = report.stopped();
  } catch (const Stopped& stop) {
    stopped = stop.reason();
    caveat = "; there may be more values";
    if (!is_histogram) call.output().write("-inf inf\n");
  }
  if (stopped == StopReason::none) return kExitDone;
  if (!is_histogram)
    caveat = "; these are bounds, since a value that is not known may be any number";
  call.notice(std::string(Stopped(stopped).what()).append(caveat));
  return kExitPartial;
}

}  // namespace bddstream::tools

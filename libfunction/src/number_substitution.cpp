#include <algorithm>

#include "bddstream/context.hpp"
#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/error.hpp"

namespace bddstream::detail {
namespace {

/// The steps on a number. The result is known where all that it is made from is known.
class NumberSubstitution {
 public:
  NumberSubstitution(Reader operand, const FunctionOptions& options)
      : manager_(0, options),
        name_(operand.name()),
        stream_(NumberStream::read(manager_, std::move(operand))),
        f_(stream_.number) {}

  void fix(const std::map<Level, bool>& values) {
    std::vector<sbdd::Literal> literals;
    for (const auto& [level, value] : values) {
      if (level <= manager_.variables()) literals.push_back({level - 1, value});
    }
    f_.value = restrict(f_.value, literals);
    f_.known = restrict(f_.known, literals);
  }

  /// A variable that the stream does not have would double a sum, so it is refused.
  template <class Aggregate>
  void take_out(const std::vector<Level>& levels, Aggregate aggregate) {
    std::vector<sbdd::Var> vars;
    for (const Level level : levels) {
      if (level > manager_.variables() && limits_vars(stream_.variables, 0)) {
        throw Error(name_ + ": the stream has no variable x" + std::to_string(level));
      }
      vars.push_back(variable_at(level));
    }
    f_.value = aggregate(f_.value, vars);
    f_.known = forall(f_.known, vars);
  }

  void replace(const std::map<Level, Level>& renamed) {
    if (renamed.empty()) return;
    auto vars = consecutive<sbdd::Var>(variable_at(renamed.rbegin()->first) + 1);
    for (const auto& [from, to] : renamed) vars[from - 1] = variable_at(to);
    rename_to(vars);
  }

  NumberStream finish(const std::function<std::vector<Level>(Header&)>& rearrange) && {
    Header merged;
    merge_header(merged, stream_.variables, name_);
    merged.vars = manager_.variables();
    stream_.variables = std::move(merged);
    if (!rearrange) return std::move(stream_);
    const std::vector<Level> moved_to = rearrange(stream_.variables);
    std::vector<sbdd::Var> vars;
    for (const Level level : std::span(moved_to).subspan(1, manager_.variables())) {
      vars.push_back(variable_at(std::max<Level>(level, 1)));  // Nothing depends on a dropped one.
    }
    rename_to(vars);
    return std::move(stream_);
  }

 private:
  sbdd::Var variable_at(Level level) {
    while (manager_.variables() < level) manager_.add_variable();
    return level - 1;
  }

  void rename_to(std::span<const sbdd::Var> vars) {
    f_.value = rename(f_.value, vars);
    f_.known = rename(f_.known, vars);
  }

  FunctionManager manager_;
  std::string name_;
  NumberStream stream_;
  PartialNumber& f_;
};

}  // namespace

NumberStream substitute(Reader operand, const SubstitutionSteps& steps,
                        const Aggregation& aggregation, const FunctionOptions& options) {
  assert(steps.composed.empty() && steps.exists.empty() && steps.forall.empty() && !steps.minimal);
  NumberSubstitution substitution(std::move(operand), options);
  const Phase phase("substituting");
  substitution.fix(steps.fixed);
  substitution.take_out(aggregation.sum, sum_over);
  substitution.take_out(aggregation.maximum, max_over);
  substitution.take_out(aggregation.minimum, min_over);
  substitution.replace(steps.renamed);
  return std::move(substitution).finish(steps.rearrange);
}

}  // namespace bddstream::detail

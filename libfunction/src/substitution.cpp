#include "bddstream/detail/substitution.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "tuning.hpp"

namespace bddstream::detail {
namespace {

using sbdd::Var;

/// Leaves out those that no function of the manager can depend on.
std::vector<Var> variables_at(const std::vector<Level>& levels, const FunctionManager& manager) {
  std::vector<Var> vars;
  for (const Level level : levels) {
    if (level <= manager.variables()) vars.push_back(level - 1);
  }
  return vars;
}

template <class Labels>
void move_labels(Labels& labels, const std::vector<Level>& moved_to) {
  for (auto& [level, label] : std::exchange(labels, {})) {
    labels[level < moved_to.size() ? moved_to[level] : level] = std::move(label);
  }
}

/// The steps on one bound of the operands. All but composition keep the lower bound of the result
/// a function of the lower bounds alone, and the upper of the upper.
class BoundEvaluation {
 public:
  BoundEvaluation(const SubstitutionSteps& steps, FunctionManager& manager,
                  std::span<const Bounds<Function>> replacements)
      : exists_(variables_at(steps.exists, manager)), forall_(variables_at(steps.forall, manager)) {
    for (const auto& [level, value] : steps.fixed) {
      if (level <= manager.variables()) fixed_.push_back({level - 1, value});
    }
    for (const auto& [from, to] : steps.renamed) {
      while (renamed_.size() < from) renamed_.push_back(renamed_.size());
      renamed_[from - 1] = to - 1;
    }
    const std::size_t variables = manager.variables();
    for (std::size_t i = 0; i < replacements.size(); ++i) {
      if (steps.composed[i] > variables) continue;
      replacements_.resize(std::max<std::size_t>(replacements_.size(), steps.composed[i]));
      replacements_[steps.composed[i] - 1] = with_open_value(replacements[i], manager);
    }
  }

  /// `factors` are the first operand and those to conjoin.
  [[nodiscard]] Function of(std::vector<Function> factors, bool upper) const {
    if (!replacements_.empty()) factors[0] = compose(factors[0], replacements_);
    factors[0] =
        upper ? exists_in(factors[0], open_values_) : ~exists_in(~factors[0], open_values_);
    if (!fixed_.empty()) {
      for (Function& factor : factors) factor = restrict(factor, fixed_);
    }
    Function f = std::move(factors[0]);
    for (std::size_t i = 1; i + 1 < factors.size(); ++i) f &= std::exchange(factors[i], {});
    f = factors.size() > 1 ? and_exists(f, factors.back(), exists_) : exists_in(f, exists_);
    factors.clear();
    f = ~exists_in(~f, forall_);
    return renamed_.empty() ? f : rename(f, renamed_);
  }

 private:
  static Function exists_in(const Function& f, const std::vector<Var>& vars) {
    return vars.empty() ? f : exists(f, vars);
  }

  /// Where a replacement is open it is a new variable, which the bounds then quantify.
  Function with_open_value(const Bounds<Function>& g, FunctionManager& manager) {
    if (g.stopped == StopReason::none) return g.lower;
    open_values_.push_back(manager.add_variable());
    return ite(manager.variable(open_values_.back()), g.upper, g.lower);
  }

  std::vector<Function> replacements_;
  std::vector<Var> open_values_;
  std::vector<sbdd::Literal> fixed_;
  std::vector<Var> exists_;
  std::vector<Var> forall_;
  std::vector<Var> renamed_;
};

}  // namespace

Header merged_header(const std::vector<Reader>& operands) {
  Header header;
  for (const Reader& operand : operands) merge_header(header, operand.header(), operand.name());
  return header;
}

Substitution::Substitution(std::vector<Reader> operands, SubstitutionSteps steps,
                           std::uint64_t table, const FunctionOptions& options)
    : operands_(std::move(operands)),
      steps_(std::move(steps)),
      options_(options),
      header_(merged_header(operands_)) {
  // Unused levels cost nothing where the table is sure to hold every node, and a stream without a
  // list is the paper's.
  const bool listed = std::ranges::any_of(
      operands_, [](const Reader& operand) { return operand.header().levels.has_value(); });
  const auto needs_level_list = [&] {
    const Level vars = header_.vars.value_or(0);
    return listed || vars >= 30 || std::uint64_t{1} << vars > table;
  };

  const bool only_fixes = operands_.size() == 1 && steps_.exists.empty() && steps_.forall.empty() &&
                          steps_.renamed.empty() && !steps_.minimal && !steps_.rearrange &&
                          !steps_.sift;
  if (only_fixes && header_.vars && needs_level_list()) {
    note_levels_of(operands_.front());
    note_steps();
  } else {
    evaluate(FunctionManager(0, options));
    if (steps_.minimal) keep_minimal();
    if (steps_.rearrange) rearrange();
    if (steps_.sift) sift();
  }

  std::vector<Level> levels;
  for (Level level = 1; level < in_use_.size(); ++level) {
    if (in_use_[level]) levels.push_back(level);
  }
  const bool has_gaps = !levels.empty() && levels.back() != levels.size();
  if (has_gaps && needs_level_list()) header_.levels = std::move(levels);
}

void Substitution::note_levels_of(const Reader& operand) {
  const auto& listed = operand.header().levels;
  const Level vars = std::max(operand.vars(), listed && !listed->empty() ? listed->back() : 0);
  if (vars >= in_use_.size()) in_use_.resize(vars + 1);
  if (listed) {
    for (const Level level : *listed) in_use_[level] = true;
  } else {
    std::fill_n(in_use_.begin() + 1, vars, true);
  }
  header_.vars = std::max(header_.vars.value_or(0), operand.vars());
}

void Substitution::note_unused(Level level) {
  if (level < in_use_.size()) in_use_[level] = false;
}

void Substitution::note_steps() {
  for (const auto& [level, value] : steps_.fixed) note_unused(level);
  for (const Level level : steps_.exists) note_unused(level);
  for (const Level level : steps_.forall) note_unused(level);
  for (const auto& [from, to] : steps_.renamed) {
    header_.vars = std::max({*header_.vars, from, to});
    if (*header_.vars >= in_use_.size()) in_use_.resize(*header_.vars + 1);
  }
  const std::vector<bool> before = in_use_;
  for (const auto& [from, to] : steps_.renamed) in_use_[from] = false;
  for (const auto& [from, to] : steps_.renamed) in_use_[to] = in_use_[to] || before[from];
}

std::vector<Bounds<Function>> Substitution::read_operands(FunctionManager& manager) {
  std::vector<Bounds<Function>> functions;
  for (Reader& next : operands_) {
    Reader operand = std::move(next);  // Its table is freed before the next is read.
    const Phase phase("reading " + operand.name(),
                      [&] { return std::to_string(operand.nodes()) + " nodes"; });
    functions.push_back(read_bounds(manager, operand));
    if (result_.stopped == StopReason::none) result_.stopped = functions.back().stopped;
    if (functions.back().stopped != StopReason::none &&
        !limits_vars(operand.header(), operand.vars())) {
      mark_unknown_vars(header_);
    }
    note_levels_of(operand);
    if (Remainder::has_grown(operand)) grown_table_ = std::max(grown_table_, operand.table());
    if (functions.size() > 1) continue;
    for (const Level level : steps_.composed) note_unused(level);
  }
  note_steps();
  while (manager.variables() + 1 < in_use_.size()) manager.add_variable();
  return functions;
}

void Substitution::evaluate(FunctionManager manager) {
  std::vector<Bounds<Function>> functions = read_operands(manager);
  const Phase phase("substituting",
                    [&] { return std::to_string(manager.statistics().steps) + " steps"; });
  const std::size_t replacements = steps_.composed.size();
  const BoundEvaluation evaluation(steps_, manager, std::span(functions).subspan(1, replacements));
  functions.erase(functions.begin() + 1, functions.begin() + 1 + replacements);
  const bool complete = result_.stopped == StopReason::none;
  std::vector<Function> lower;
  std::vector<Function> upper;
  for (const Bounds<Function>& factor : std::exchange(functions, {})) {
    lower.push_back(factor.lower);
    if (!complete) upper.push_back(factor.upper);
  }
  result_.lower = evaluation.of(std::move(lower), false);
  result_.upper = complete ? result_.lower : evaluation.of(std::move(upper), true);
}

void Substitution::keep_minimal() {
  std::vector<sbdd::Literal> left_out;
  for (Level level = 1; level <= result_.lower.manager().variables(); ++level) {
    const bool counts = level < in_use_.size() && !steps_.dropped.contains(level);
    if (counts) in_use_[level] = true;
    if (!counts) left_out.push_back({level - 1, false});
  }
  const auto least = [&](const Function& f) { return restrict(minimal(f), left_out); };
  const Function known = least(result_.lower);
  if (result_.stopped == StopReason::none) {
    result_.lower = result_.upper = known;
    return;
  }
  // A solution is surely minimal if no possible one is below it, and surely not if a known one is.
  const Function surely = result_.lower & least(result_.upper);
  result_.upper -= result_.lower - known;
  result_.lower = surely;
}

void Substitution::rearrange() {
  header_.vars = in_use_.size() - 1;
  const std::vector<Level> moved_to = steps_.rearrange(header_);
  std::vector<bool> moved_in_use(header_.vars.value_or(0) + 1);
  FunctionManager manager = result_.lower.manager();
  level_of_var_.resize(manager.variables());
  for (Level level = 1; level < in_use_.size(); ++level) {
    if (!in_use_[level]) continue;
    moved_in_use[moved_to[level]] = true;
    level_of_var_[level - 1] = moved_to[level];
  }
  in_use_ = std::move(moved_in_use);

  // Variables that are not in use stay, so that no node moves where the others keep their order.
  std::vector<Var> order = manager.order();
  std::vector<Var> moving;
  std::ranges::copy_if(order, std::back_inserter(moving),
                       [&](Var v) { return level_of_var_[v] != 0; });
  std::ranges::sort(moving, {}, [&](Var var) { return level_of_var_[var]; });
  auto next = moving.begin();
  for (Var& var : order) {
    if (level_of_var_[var] != 0) var = *next++;
  }
  manager.set_order(order);
}

/// The variables that are in use share out the levels that they had. As in any reordering,
/// variables with no label at all get their old levels as numbers.
void Substitution::sift() {
  FunctionManager manager = result_.lower.manager();
  manager.sift({.passes = function_tuning::kSiftPasses});
  if (!steps_.rearrange) {
    header_.vars = in_use_.size() - 1;
    level_of_var_.resize(manager.variables());
    for (Level level = 1; level < in_use_.size(); ++level) {
      if (in_use_[level]) level_of_var_[level - 1] = level;
    }
  }
  auto moved_to = consecutive<Level>(in_use_.size());
  auto place = in_use_.begin();
  for (const Var var : manager.order()) {
    Level& level = level_of_var_[var];
    if (level == 0) continue;
    place = std::find(place + 1, in_use_.end(), true);
    level = moved_to[level] = place - in_use_.begin();
  }
  if (header_.names.empty() && header_.numbers.empty() && !std::ranges::is_sorted(moved_to)) {
    for (Level level = 1; level < moved_to.size(); ++level) header_.numbers[level] = level;
  }
  move_labels(header_.names, moved_to);
  move_labels(header_.numbers, moved_to);
}

Handle Substitution::run(Writer& writer) {
  if (result_.lower.empty())
    return restrict_streamed(operands_.front(), steps_.fixed, writer, options_);
  Splice(writer).note_grown_operand(grown_table_);
  return drive(result_, writer, level_of_var_);
}

}  // namespace bddstream::detail

#include "libproblem/substitute/substitution.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "bddstream/assignment.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/restrict.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/text.hpp"
#include "bddstream/variables.hpp"
#include "bddstream/writer_options.hpp"
#include "libproblem/formats/convert/to_bdd.hpp"
#include "libproblem/formats/order_file/order_file.hpp"

namespace bddstream::substitute {
namespace {

std::vector<Level> parse_lists(const std::vector<std::string>& lists, const Variables& variables) {
  std::set<Level> levels;
  for (const std::string& list : lists) {
    for (const Level level : variables.levels(list)) levels.insert(level);
  }
  return {levels.begin(), levels.end()};
}

void refuse_repeats(std::vector<Level> levels, const Variables& variables, std::string_view cause) {
  std::ranges::sort(levels);
  const auto repeat = std::ranges::adjacent_find(levels);
  if (repeat != levels.end()) throw Error(quote(variables.label(*repeat)).append(cause));
}

}  // namespace

Substitution::Substitution(std::vector<Reader> operands, Request request, std::uint64_t table)
    : operands_(std::move(operands)), table_(table) {
  for (const Reader& operand : operands_) {
    merge_header(header_, operand.header(), operand.name());
    operands_list_levels_ = operands_list_levels_ || operand.header().levels;
  }
  resolve(request);

  const Header& first = operands_.front().header();
  const bool only_sets = composed_.empty() && exists_.empty() && forall_.empty() && !request.order;
  const bool streams = only_sets && first.vars && needs_level_list();
  if (streams) {
    note_levels_of(operands_.front());
    drop_removed_levels();
  } else {
    evaluate(request);
    if (request.order) reorder(std::move(*request.order));
  }

  std::vector<Level> levels;
  for (Level level = 1; level < in_use_.size(); ++level) {
    if (in_use_[level]) levels.push_back(level);
  }
  const bool has_gaps = !levels.empty() && levels.back() != levels.size();
  if (has_gaps && needs_level_list()) header_.levels = std::move(levels);
}

void Substitution::resolve(const Request& request) {
  const Variables variables(header_);
  for (const std::string& name : request.composed) composed_.push_back(variables.level(name));
  fixed_ = parse_assignment(request.set, header_);
  exists_ = parse_lists(request.exists, variables);
  forall_ = parse_lists(request.forall, variables);

  refuse_repeats(composed_, variables, " is replaced by two functions");
  std::vector<Level> removed = exists_;
  removed.insert(removed.end(), forall_.begin(), forall_.end());
  for (const auto& [level, value] : fixed_) removed.push_back(level);
  refuse_repeats(removed, variables, " is in more than one of --set, --exists and --forall");
}

/// Unused levels cost nothing where the table is sure to hold every node, and a stream without a
/// list is the paper's.
bool Substitution::needs_level_list() const {
  const Level vars = header_.vars.value_or(0);
  return operands_list_levels_ || vars >= 30 || std::uint64_t{1} << vars > table_;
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

void Substitution::drop_removed_levels() {
  const auto drop = [&](Level level) {
    if (level < in_use_.size()) in_use_[level] = false;
  };
  for (const auto& [level, value] : fixed_) drop(level);
  std::ranges::for_each(exists_, drop);
  std::ranges::for_each(forall_, drop);
}

void Substitution::evaluate(const Request& request) {
  Workspace& space = space_.emplace(cache_allowance());
  space.on_progress(request.on_progress);
  std::map<Level, Edge> functions;
  for (std::size_t position = 0; position < operands_.size(); ++position) {
    Reader operand = std::move(operands_[position]);  // Its table is freed before the next is read.
    (position == 0 ? result_ : functions[composed_[position - 1]]) = space.read(operand);
    note_levels_of(operand);
    for (const Level level : composed_) {
      if (position == 0 && level < in_use_.size()) in_use_[level] = false;
    }
  }
  drop_removed_levels();

  result_ = space.compose(result_, functions);
  functions.clear();
  for (const auto& [level, value] : fixed_) functions[level] = Edge::constant(value);
  result_ = space.compose(result_, functions);
  result_ = space.forall(space.exists(result_, exists_), forall_);
}

void Substitution::reorder(Input order) {
  header_.vars = in_use_.size() - 1;
  order_file::Reordering reordering = order_file::read_reordering(std::move(order), header_);
  header_ = std::move(reordering.header);

  if (!reorder_in_memory(reordering.moved_to)) reorder_in_workspace(reordering.moved_to);

  std::vector<bool> moved_in_use(header_.vars.value_or(0) + 1);
  for (Level level = 1; level < in_use_.size(); ++level) {
    moved_in_use[reordering.moved_to[level]] = in_use_[level];
  }
  in_use_ = std::move(moved_in_use);
}

/// Exchanging levels in place leaves no garbage, and is several times faster than the workspace.
bool Substitution::reorder_in_memory(const std::vector<Level>& moved_to) {
  constexpr std::size_t kMostNodes = std::size_t{1} << 27;  // For when there is no memory cap.
  if (!space_->complete()) return false;
  std::vector<sbdd::Var> var_at(in_use_.size() - 1);
  std::vector<sbdd::Var> order;
  for (Level level = 1; level < in_use_.size(); ++level) {
    if (!in_use_[level]) continue;
    var_at[level - 1] = order.emplace_back(order.size());
    level_of_var_.push_back(moved_to[level]);
  }
  if (std::ranges::is_sorted(level_of_var_)) return false;  // One pass renames the levels.
  std::ranges::sort(order, {}, [&](sbdd::Var var) { return level_of_var_[var]; });

  space_->release_tables();
  try {
    sbdd::Manager manager(order.size(), {.node_limit = kMostNodes});
    const sbdd::Bdd f = convert::to_bdd(*space_, result_, manager, var_at);
    manager.set_order(order);
    manager.release_memory();
    if (2 * writer_memory(std::min(table_, manager.stored_nodes())) > budget::available())
      return false;
    reordered_ = f;
  } catch (const std::bad_alloc&) {
    return false;
  }
  space_.reset();
  return true;
}

void Substitution::reorder_in_workspace(const std::vector<Level>& moved_to) {
  std::map<Level, Edge> moves;
  for (Level level = 1; level < in_use_.size(); ++level) {
    if (!in_use_[level] || moved_to[level] == level) continue;
    moves[level] = space_->node(moved_to[level], Edge::constant(false), Edge::constant(true));
  }
  result_ = space_->compose(result_, moves);
}

Handle Substitution::run(Writer& writer) {
  if (space_) return space_->write(result_, writer);
  if (!reordered_.empty()) return sbdd::drive(reordered_, writer, level_of_var_);
  return restrict_stream(operands_.front(), fixed_, writer);
}

}  // namespace bddstream::substitute

// Numbers to and from streams.

#include "bddstream/detail/number_streams.hpp"

#include <algorithm>
#include <numeric>

#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/stream_sum.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/error.hpp"
#include "bddstream/writer.hpp"
#include "libsweep/streams/load.hpp"
#include "libsweep/streams/write.hpp"
#include "number_cell.hpp"

namespace bddstream {

using detail::NumberCell;

namespace {

sbdd::Var variable_for(Level level, const Reader& reader, std::span<const sbdd::Var> vars) {
  if (vars.empty()) return level - 1;
  if (level <= vars.size()) return vars[level - 1];
  throw Error(reader.name() + ": no variable is given for level " + std::to_string(level));
}

/// The assignments that come before a place in a stream.
Function before_place(const detail::Path& place, const FunctionManager& manager,
                      const Reader& reader, std::span<const sbdd::Var> vars) {
  Function before = manager.constant(place.is_past_child);
  for (auto turn = place.turns.rbegin(); turn != place.turns.rend(); ++turn) {
    const Function is_low = ~manager.variable(variable_for(turn->level, reader, vars));
    before = turn->is_high ? is_low | before : is_low & before;
  }
  return before;
}

/// The levels that a stream needs for `f`, ascending.
std::vector<Level> levels_needed(const PartialNumber& f) {
  std::vector<Level> levels;
  const std::span<const Level> own = NumberCell::of(f.value).numerators.graph.support();
  std::ranges::set_union(std::vector(own.rbegin(), own.rend()), support_levels(f.known),
                         std::back_inserter(levels));
  return levels;
}

bool has_gaps(std::span<const Level> levels) {
  return !levels.empty() && levels.back() != levels.size();
}

/// The header has all the levels that are needed.
Progress write_under(const PartialNumber& f, Output& output, Header header,
                     const WriterOptions& options) {
  const auto unknown = satisfy(~f.known);
  const NumberCell& cell = NumberCell::of(f.value);
  std::optional<sweep::Assignment> until;
  if (unknown) until.emplace();
  for (const auto [var, value] : unknown.value_or(std::vector<sbdd::Literal>())) {
    if (value) until->push_back(cell.core->memory.level_of(var));
  }
  header.denominator = cell.denominator;
  return write_stream(output, header, options, [&](Writer& writer) {
    const auto root = sweep::write(cell.numerators, writer, until, [&] { cell.core->make_room(); });
    if (root) return *root;
    throw Stopped(f.stopped != StopReason::none ? f.stopped : StopReason::partial_input);
  });
}

/// Whether each bracket depth of `operand` stands for the same level as in `result`.
bool has_same_depths(const Header& operand, const Header& result) {
  if (!result.levels) return !operand.levels || !has_gaps(*operand.levels);
  return operand.levels &&
         std::ranges::mismatch(*operand.levels, *result.levels).in1 == operand.levels->end();
}

/// Reads a stream to its end, and gives it again with the list of levels that `levels` makes of
/// those it needs.
template <class ChooseLevels>
Reader relisted(Reader operand, const FunctionOptions& options, ChooseLevels levels) {
  FunctionManager manager(0, options);
  const PartialNumber f = read_partial_number(manager, operand);
  Header header = operand.header();
  if (f.stopped != StopReason::none && !detail::limits_vars(header, operand.vars())) {
    detail::mark_unknown_vars(header);
  } else if (header.vars || operand.vars() > 0) {
    header.vars = operand.vars();
  }
  header.levels = levels(levels_needed(f));
  const detail::Spool copy(operand.name(), [&](Output& output) {
    WriterOptions unbounded;
    unbounded.table = detail::kLargestId;
    unbounded.binary = true;
    write_under(f, output, header, unbounded);
    throw_if_stop_requested();
  });
  return Reader(copy.open());
}

/// An operand of the sweep that finishes a sum. It is not reduced.
sweep::LoadedNumber load_addend(sweep::Store& store, Reader& reader) {
  if (reader.header().denominator) return sweep::load_number(store, reader);
  const sweep::Loaded loaded = sweep::load(store, reader);
  return {sweep::indicator(loaded.lower), loaded.end};
}

}  // namespace

PartialNumber read_partial_number(FunctionManager& manager, Reader& reader,
                                  std::span<const sbdd::Var> vars) {
  if (!reader.header().denominator) {
    const Bounds<Function> f = read_bounds(manager, reader, vars);
    const bool is_whole = f.stopped == StopReason::none;
    return {Number(f.lower), is_whole ? manager.constant(true) : f.lower | ~f.upper, f.stopped};
  }
  detail::FunctionCore& core = detail::FunctionCore::of(manager);
  if (!share::kGrownTable.is_free()) core.make_room();
  sweep::LoadedNumber loaded = sweep::load_number(core.store, reader);
  loaded.number = sweep::reduce({loaded.number});
  while (vars.empty() && manager.variables() < reader.vars()) manager.add_variable();
  std::vector<Level> targets;
  for (const Level level : loaded.number.graph.support()) {
    targets.push_back(manager.level_of(variable_for(level, reader, vars)));
  }
  const Number value =
      NumberCell::adopt(core, move_levels(loaded.number, targets), *reader.header().denominator);
  if (!loaded.end) return {value, manager.constant(true)};
  return {value, before_place(*loaded.end, manager, reader, vars), StopReason::partial_input};
}

Number read_number(FunctionManager& manager, Reader& reader, std::span<const sbdd::Var> vars) {
  const PartialNumber f = read_partial_number(manager, reader, vars);
  if (f.stopped != StopReason::none) throw Stopped(f.stopped);
  return f.value;
}

Progress write(const Number& f, Output& output, Header header, const WriterOptions& options) {
  return write({f, f.manager().constant(true)}, output, std::move(header), options);
}

Progress write(const PartialNumber& f, Output& output, Header header,
               const WriterOptions& options) {
  header.levels = levels_needed(f);
  if (!has_gaps(*header.levels)) header.levels.reset();
  return write_under(f, output, std::move(header), options);
}

namespace detail {

StreamSum::StreamSum(std::vector<Reader> operands, std::vector<int> signs,
                     const FunctionOptions& options)
    : operands_(std::move(operands)), options_(options) {
  // A short operand with no list would take the list away from a long one, and so gets its own.
  constexpr std::size_t kShortStream = 4096;
  const auto is_listed = [](const Reader& operand) { return operand.header().levels.has_value(); };
  if (std::ranges::any_of(operands_, is_listed)) {
    for (Reader& operand : operands_) {
      if (is_listed(operand) || !operand.is_whole_within(kShortStream)) continue;
      operand = relisted(std::move(operand), options, std::identity());
    }
  }
  header_ = operands_.front().header();
  for (const Reader& operand : operands_) merge_header(header_, operand.header(), operand.name());
  if (header_.levels && !has_gaps(*header_.levels)) header_.levels.reset();
  Int128 denominator = 1;
  for (Reader& operand : operands_) {
    if (!has_same_depths(operand.header(), header_)) {
      operand = relisted(std::move(operand), options, [&](const auto&) { return header_.levels; });
      if (has_unknown_vars(operand.header())) mark_unknown_vars(header_);
    }
    denominator = least_common_multiple(denominator, operand.header().denominator.value_or(1));
  }
  header_.denominator = denominator;
  for (std::size_t at = 0; at < operands_.size(); ++at) {
    factors_.push_back(signs[at] * (denominator / operands_[at].header().denominator.value_or(1)));
  }
}

Handle StreamSum::run(Writer& writer) {
  Handle root;
  const auto walk = [&] { root = add_in_one_pass(operands_, factors_, writer); };
  const auto has_grown_past = [&](const Reader& operand) {
    return Remainder::has_grown(operand) && operand.table() > Splice(writer).max_id();
  };
  const auto gives_up = [&](const Progress&) {
    return std::ranges::any_of(operands_, has_grown_past);
  };
  if (!options_.always_sweep && operands_.size() <= kMostAddends &&
      walk_until_outgrown(writer, walk, gives_up)) {
    return root;
  }
  writer.flush();  // No more will come for a while.
  return finish_by_sweep(writer);
}

Handle StreamSum::finish_by_sweep(Writer& writer) {
  const FunctionManager manager(0, options_);
  sweep::Store& store = FunctionCore::of(manager).store;
  // The fullest table goes first, which makes room for reading the others.
  std::vector<std::size_t> turns(operands_.size());
  std::iota(turns.begin(), turns.end(), 0);
  std::ranges::stable_sort(turns, std::greater(),
                           [&](std::size_t at) { return operands_[at].nodes(); });
  std::vector<sweep::LoadedNumber> loaded(operands_.size());
  for (const std::size_t at : turns) {
    loaded[at] = load_addend(store, operands_[at]);
    if (operands_.size() > 2) loaded[at].number.graph.file->tape().spill();
  }
  bool is_partial = false;
  std::optional<sweep::Assignment> until;
  for (const sweep::LoadedNumber& operand : loaded) {
    is_partial |= operand.end.has_value();
    const auto end = operand.end ? sweep::assignment_at(*operand.end) : std::nullopt;
    if (end && (!until || sweep::precedes(*end, *until))) until = end;
  }
  sweep::NumberDiagram total = std::move(loaded[0].number);
  if (loaded.size() == 1) total = sweep::reduce({total, factors_[0]});
  for (std::size_t at = 1; at < loaded.size(); ++at) {
    total = sweep::add({total, at == 1 ? factors_[0] : 1}, {loaded[at].number, factors_[at]});
    loaded[at] = {};
  }
  const std::optional<Handle> root = sweep::write(total, writer, until);
  if (is_partial) throw Stopped(StopReason::partial_input);
  return *root;
}

}  // namespace detail
}  // namespace bddstream

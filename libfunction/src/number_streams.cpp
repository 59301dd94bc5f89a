// Numbers to and from streams.

#include "bddstream/detail/number_streams.hpp"

#include <algorithm>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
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
  for (std::size_t at = place.turns.size(); at-- > 0;) {
    const detail::Path::Turn& turn = place.turns[at];
    const Function is_low = ~manager.variable(variable_for(turn.level, reader, vars));
    before = turn.is_high ? is_low | before : is_low & before;
  }
  return before;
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
  const detail::NumberStream stream{f, std::move(header)};
  return write_stream(output, stream.header(), options,
                      [&](Writer& writer) { return stream.drive(writer); });
}

namespace detail {

NumberStream NumberStream::read(FunctionManager& manager, Reader reader) {
  const Phase phase("reading " + reader.name());
  NumberStream stream{read_partial_number(manager, reader), reader.header()};
  Header& header = stream.variables;
  if (stream.number.stopped != StopReason::none && !limits_vars(header, reader.vars())) {
    mark_unknown_vars(header);
  }
  if (header.vars) header.vars = reader.vars();
  return stream;
}

Header NumberStream::header() const {
  Header header = variables;
  header.denominator = NumberCell::of(number.value).denominator;
  header.levels = levels();
  drop_needless_list(header);
  return header;
}

std::vector<Level> NumberStream::levels() const {
  std::vector<Level> levels;
  const std::span<const Level> own = NumberCell::of(number.value).numerators.graph.support();
  std::ranges::set_union(std::vector(own.rbegin(), own.rend()), support_levels(number.known),
                         std::back_inserter(levels));
  return levels;
}

void drop_needless_list(Header& header) {
  const auto& levels = header.levels;
  if (levels && (levels->empty() || levels->back() == levels->size())) header.levels.reset();
}

Handle NumberStream::drive(Writer& writer) const {
  const auto unknown = satisfy(~number.known);
  const NumberCell& cell = NumberCell::of(number.value);
  std::optional<sweep::Assignment> until;
  if (unknown) {
    until.emplace();
    for (const auto [var, value] : *unknown) {
      if (value) until->push_back(cell.core->memory.level_of(var));
    }
  }
  const auto root = sweep::write(cell.numerators, writer, until, [&] { cell.core->make_room(); });
  if (root && number.stopped == StopReason::none) return *root;
  throw Stopped(number.stopped != StopReason::none ? number.stopped : StopReason::partial_input);
}

}  // namespace detail
}  // namespace bddstream

// Functions to and from streams.

#include <algorithm>

#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "core.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/streams/load.hpp"
#include "libsweep/streams/write.hpp"
#include "tuning.hpp"

namespace bddstream {

using Core = detail::FunctionCore;
using sweep::Diagram;

namespace {

Level stream_level(const Core& core, Level level, std::span<const Level> levels) {
  if (levels.empty()) return level;
  const sbdd::Var var = core.memory.var_at(level);
  if (var >= levels.size()) throw Error("variable " + std::to_string(var) + " has no level");
  return levels[var];
}

/// A writer's table and the conversions take much of the cap, and must not find it full.
void make_room_for_stream(Core& core) {
  if (share::kGrownTable.is_free()) return;
  core.memory.release_memory();
  if (budget::available() + core.store.spare_bytes() < share::kRoomToWrite.bytes())
    core.make_room();
}

std::optional<Handle> write_by_levels(const Function& f, Writer& writer,
                                      std::span<const Level> levels,
                                      const std::optional<sweep::Assignment>& until = {}) {
  Core& core = Core::of(f);
  make_room_for_stream(core);
  Diagram diagram = Core::diagram(f);
  make_room_for_stream(core);
  for (Level& level : std::span(diagram.levels).subspan(1))
    level = stream_level(core, level, levels);
  if (std::ranges::adjacent_find(diagram.levels, std::less_equal()) != diagram.levels.end()) {
    throw Error("the levels of a stream must keep the order of the variables");
  }
  return sweep::write(diagram, writer, until, [&] { core.make_room(); });
}

/// `f` has a stream's levels, and need not be reduced.
Function adopt_loaded(Core& core, const Diagram& f, const Reader& reader,
                      std::span<const sbdd::Var> vars) {
  std::vector<sbdd::Var> row_vars;
  const Diagram reduced = reduce(f);
  for (const Level level : reduced.support()) {
    if (!vars.empty() && level > vars.size()) {
      throw Error(reader.name() + ": no variable is given for level " + std::to_string(level));
    }
    row_vars.push_back(vars.empty() ? level - 1 : vars[level - 1]);
  }
  if (sweep::moves_for(core.levels_of(row_vars)) > detail::function_tuning::kManySweeps) {
    if (auto loaded = core.load(reduced, row_vars))
      return core.adopt(*std::move(loaded), UINT64_MAX);
  }
  // Automatic sifting may have changed the order meanwhile.
  return core.adopt(move_levels(reduced, core.levels_of(row_vars)));
}

}  // namespace

Handle drive(const Function& f, Writer& writer, std::span<const Level> levels) {
  const bool is_small =
      f.is_in_memory() && f.size_hint() <= detail::function_tuning::kSmallFunction;
  const auto walk = [&] {
    return levels.empty() ? drive(Core::bdd(f), writer) : drive(Core::bdd(f), writer, levels);
  };
  const auto by_levels = [&] { return *write_by_levels(f, writer, levels); };
  make_room_for_stream(Core::of(f));
  const bool may_walk = is_small && f.is_in_memory() && detail::Splice(writer).is_fresh();
  return may_walk ? drive_or_sweep(writer, walk, by_levels) : by_levels();
}

void write(const Function& f, Writer& writer, std::span<const Level> levels) {
  writer.finish(drive(f, writer, levels));
}

Handle drive(const Bounds<Function>& f, Writer& writer, std::span<const Level> levels) {
  const auto first_unknown = satisfy(f.lower ^ f.upper);
  if (!first_unknown) return drive(f.lower, writer, levels);
  const Core& core = Core::of(f.lower);
  sweep::Assignment until;
  for (const auto [var, value] : *first_unknown) {
    if (value) until.push_back(stream_level(core, core.memory.level_of(var), levels));
  }
  write_by_levels(f.lower, writer, levels, until);
  throw Stopped(f.stopped != StopReason::none ? f.stopped : StopReason::partial_input);
}

Handle drive_or_sweep(Writer& writer, const std::function<Handle()>& walk,
                      const std::function<Handle()>& finish) {
  Handle root;
  return detail::walk_until_outgrown(writer, [&] { root = walk(); }) ? root : finish();
}

Bounds<Function> read_bounds(FunctionManager& manager, Reader& reader,
                             std::span<const sbdd::Var> vars) {
  Core& core = Core::of(manager);
  make_room_for_stream(core);
  const sweep::Loaded loaded = sweep::load(core.store, reader);
  while (vars.empty() && manager.variables() < reader.vars()) manager.add_variable();
  const Function lower = adopt_loaded(core, loaded.lower, reader, vars);
  if (!loaded.end) return {lower, lower, reader.vars()};
  return {lower, adopt_loaded(core, loaded.upper, reader, vars), reader.vars(),
          StopReason::partial_input};
}

Function read(FunctionManager& manager, Reader& reader, std::span<const sbdd::Var> vars) {
  const Bounds<Function> f = read_bounds(manager, reader, vars);
  if (f.stopped != StopReason::none) throw Stopped(f.stopped);
  return f.lower;
}

Reader open_stream(const Function& f) {
  struct Spool {
    FunctionManager owner;
    sweep::Tape<char> bytes;
    std::uint64_t offset = 0;
  };
  const auto spool = std::make_shared<Spool>(
      Spool{f.manager(), sweep::Tape<char>(Core::of(f).store, sweep::Use::cold)});
  const std::string name = "the function";
  Output output =
      Output::to_function([&](std::string_view bytes) { spool->bytes.append(bytes); }, name);
  Header header;
  header.vars = f.manager().variables();
  WriterOptions options;
  options.table = detail::kLargestId;
  options.binary = true;
  write(f, *std::make_unique<Writer>(output, header, options));
  output.commit();
  Core::of(f).store.trim();
  const auto read = [spool](std::span<char> buffer) {
    buffer =
        buffer.first(std::min<std::uint64_t>(buffer.size(), spool->bytes.size() - spool->offset));
    spool->bytes.read(spool->offset, buffer);
    spool->offset += buffer.size();
    return buffer.size();
  };
  return Reader(Input::from_function(read, name));
}

}  // namespace bddstream

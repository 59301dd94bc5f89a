#include "core.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/storage/builder.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using namespace function_tuning;
using sweep::Diagram;

namespace {

sbdd::Options plain_options(sbdd::Options options) {
  options.edges = sbdd::Edges::negate;
  options.truth_table_leaves = false;
  if (!budget::is_cap()) {
    options.node_limit = std::min(options.node_limit, kMostNodesWithoutLimit());
  }
  return options;
}

}  // namespace

bool is_small(const Diagram& f) {
  return f.size() <= std::max(kSmallFunction(), kNarrowLevel * f.support().size());
}

Diagram with_levels(const Diagram& f, const std::function<Level(Level)>& target) {
  std::vector<Level> targets(f.support().size());
  std::ranges::transform(f.support(), targets.begin(), target);
  return sweep::move_levels(f, targets);
}

FunctionCore::FunctionCore(std::size_t variables, const FunctionOptions& options)
    : store({.threads = options.threads,
             .on_level = [this](auto requests, auto copies) { count_level(requests, copies); }}),
      memory(variables, plain_options(options.memory)),
      graph(sbdd::Core::of(memory.constant(false))),
      options_(options),
      roots_(graph.outer_roots(), std::bind_front(&FunctionCore::walk_edges, this)) {}

void FunctionCore::walk_edges(const std::function<void(sbdd::Edge&)>& visit) {
  cells_.for_each(Home::memory, [&](FunctionCell& cell) {
    sbdd::Edge moved = cell.memory.edge;
    visit(moved);
    cell.memory.edge = moved;
  });
}

void FunctionCore::refuse_empty() {
  throw Error("an empty Function is used as a function");
}

void FunctionCore::refuse_if_brief() const {
  if (is_brief) throw sbdd::StepLimit();
}

Function FunctionCore::new_function() {
  Function f;
  f.handle_ = reinterpret_cast<std::byte*>(&cells_.take());
  if (!self_) self_ = shared_from_this();
  return f;
}

void FunctionCore::drop(FunctionCell& cell) noexcept {
  vacate(cell);
  cells_.give_back(cell);
  if (cells_.size() == 0) self_.reset();
}

void FunctionCore::pay_for_cells() {
  make_room();
  cells_.charge();
}

Function FunctionCore::adopt(sbdd::Edge f, std::uint64_t size_hint) {
  Function result = new_function();
  move_to_memory(cell(result), f, size_hint);
  return result;
}

Function FunctionCore::adopt(const sbdd::Bdd& f, std::uint64_t size_hint) {
  return adopt(graph.edge(f), std::min<std::uint64_t>(size_hint, memory.stored_nodes()));
}

Function FunctionCore::adopt(Diagram f, std::uint64_t waste) {
  if (f.is_constant()) return adopt(f.root, 0);
  Function result = new_function();
  FunctionCell& home = cell(result);
  move_to_levels(home, std::move(f));
  home.swept->waste = waste;
  if (belongs_in_memory(*home.swept)) move_in(home);
  return result;
}

bool FunctionCore::belongs_in_memory(const SweptFunction& f) const {
  return !options_.always_sweep &&
         (is_small(f.diagram) || f.waste > kRequestsForAMove * f.diagram.size());
}

Function FunctionCore::make(const std::function<sbdd::Bdd()>& in_memory) {
  try {
    return adopt(in_memory());
  } catch (const std::bad_alloc&) {
    make_room();
  }
  // There is no other way to go, and make_room() has left few nodes.
  const ScopedValue lifted(graph.options().node_limit, sbdd::kNoNodeLimit);
  return adopt(in_memory());
}

SweptFunction* FunctionCore::swept(const Function& f) {
  FunctionCell& home = cell(f);
  if (home.home == Home::log) of(f).take_from_log(home);
  return home.home == Home::levels ? home.swept : nullptr;
}

Diagram FunctionCore::diagram(const Function& f) {
  if (const SweptFunction* out = swept(f)) return out->diagram ^ is_negated(f);
  FunctionCore& core = of(f);
  Diagram copy = core.copy_out(core.graph.handle(cell(f).memory.edge));
  if (is_small(copy)) {
    core.swept_.nodes_copied_out += copy.size();
  } else {
    core.move_to_levels(cell(f), copy);
  }
  return copy ^ is_negated(f);
}

Diagram FunctionCore::copy_out(const sbdd::Bdd& f) {
  refuse_if_brief();
  return to_levels([&](const auto& join) { return sbdd::NodeWords()(f, join); });
}

Diagram FunctionCore::to_levels(
    const std::function<std::uint64_t(const sbdd::Copying::Join&)>& fold) {
  store.plan();
  sweep::Builder builder(store);
  const auto add = [&](Level level, std::uint64_t low, std::uint64_t high) {
    return builder.add(level, std::bit_cast<Edge>(low), std::bit_cast<Edge>(high)).bits();
  };
  return builder.finish(std::bit_cast<Edge>(fold(add)));
}

void FunctionCore::move_to_memory(FunctionCell& cell, sbdd::Edge f,
                                  std::uint64_t size_hint) noexcept {
  vacate(cell);
  cell.memory = {static_cast<std::uint32_t>(f),
                 static_cast<std::uint32_t>(std::min<std::uint64_t>(size_hint, UINT32_MAX))};
  cell.home = Home::memory;
}

void FunctionCore::move_to_levels(FunctionCell& cell, Diagram f) {
  auto* const out = new SweptFunction{std::move(f)};
  vacate(cell);
  cell.swept = out;
  cell.home = Home::levels;
  count_moved_out(1);
}

/// Gives up what the cell holds in its present home.
void FunctionCore::vacate(FunctionCell& cell) noexcept {
  const Home home = std::exchange(cell.home, Home::nowhere);
  if (home == Home::nowhere) return;
  if (home == Home::memory) return graph.note_garbage();
  if (home == Home::levels) delete cell.swept;
  if (home == Home::log && --logged_ == 0) log_.reset();
  count_moved_out(-1);
}

void FunctionCore::count_moved_out(int change) noexcept {
  moved_out_ += change;
  memory.set_auto_sift(options_.memory.auto_sift && moved_out_ == 0);
}

bool FunctionCore::fits_in_memory(std::uint64_t nodes) const {
  const std::size_t limit = memory.options().node_limit;
  return nodes <= (limit - std::min(limit, memory.stored_nodes())) / 2 &&
         nodes <= share::kFree.count(kBytesInMemory) + store.spare_bytes() / kBytesInMemory;
}

std::vector<sbdd::Var> FunctionCore::variables_at(std::span<const Level> levels) const {
  std::vector<sbdd::Var> vars;
  for (const Level level : levels) vars.push_back(graph.var_at(level));
  return vars;
}

std::vector<Level> FunctionCore::levels_of(std::span<const sbdd::Var> vars,
                                           std::span<const sbdd::Var> renaming) const {
  std::vector<Level> levels;
  levels.reserve(vars.size());
  for (const sbdd::Var var : vars) {
    levels.push_back(graph.level_of(var < renaming.size() ? renaming[var] : var));
  }
  return levels;
}

bool FunctionCore::move_in(FunctionCell& cell) {
  if (cell.home == Home::log) take_from_log(cell);
  if (cell.home == Home::memory) return true;
  refuse_if_brief();
  const Diagram& f = cell.swept->diagram;
  const std::optional<sbdd::Bdd> loaded = load(f, variables_at(f.support()));
  if (loaded) move_to_memory(cell, graph.edge(*loaded), f.size());
  return loaded.has_value();
}

std::optional<sbdd::Bdd> FunctionCore::load(const Diagram& f, std::span<const sbdd::Var> vars) {
  if (!fits_in_memory(f.size())) return {};
  if (f.size() > share::kLargeStep.count(kBytesInMemory)) store.trim();
  const sweep::LevelFile& file = *f.file;
  const auto build = [&](sbdd::Engine&) {
    std::vector<std::uint32_t> made(file.size() + 1);
    const auto edge_of = [&](sweep::Wide edge) {
      return made[edge > 1 ? file.place_of(edge) + 1 : 0] ^ (edge & 1);
    };
    std::uint64_t place = 0;
    for (std::uint32_t row = 1; row < file.levels(); ++row) {
      file.for_each_node(row, [&](const sweep::Node<sweep::Wide>& node) {
        made[++place] = graph.node(vars[row - 1], edge_of(node[0]), edge_of(node[1]));
      });
    }
    return edge_of(f.root);
  };
  try {
    const MemoryLimits limits(graph, sbdd::kNoStepLimit);
    return graph.run(build);
  } catch (const std::bad_alloc&) {
    memory.release_memory();
    return {};
  }
}

/// Functions that shared nodes in memory each get their own outside, unless they go to the log.
void FunctionCore::make_room() {
  refuse_if_brief();
  signatures_.forget();
  if (!is_reordering_) cells_.trim();  // Reordering calls this while it goes through the cells.
  memory.release_memory();
  cells_.for_each(Home::levels,
                  [](FunctionCell& cell) { cell.swept->diagram.file->tape().spill(); });
  store.trim();
  if (!is_reordering_) move_pieces_to_log();
  const std::uint64_t tiny =
      std::min<std::uint64_t>(kTinyFunction, memory.options().node_limit / 4);
  cells_.for_each(Home::memory, [&](FunctionCell& cell) {
    const sbdd::Bdd f = graph.handle(cell.memory.edge);
    if (f.is_constant()) return;
    Diagram copy = copy_out(f);
    if (copy.size() <= tiny) return;
    copy.file->tape().spill();
    move_to_levels(cell, std::move(copy));
  });
  memory.release_memory();
  store.trim();
}

void FunctionCore::set_auto_sift(bool enabled) {
  options_.memory.auto_sift = enabled;
  count_moved_out(0);
}

/// In memory a word is twice a residue, and complementing it takes the residue from 1.
sweep::Residue FunctionCore::signature(const Function& f) {
  using sweep::Residue;
  const auto residue = [](std::uint64_t word) {
    return (word & 1) != 0 ? Residue{1} - Residue{word >> 1} : Residue{word >> 1};
  };
  const auto join = [&](Level level, std::uint64_t low, std::uint64_t high) {
    const Residue x = Residue::of_variable(memory.var_at(level));
    return (residue(low) + x * (residue(high) - residue(low))).value << 1;
  };
  const Function regular = with_sign(f, is_negated(f));
  const SweptFunction* const out = swept(f);
  const Residue value =
      out != nullptr && out->signature
          ? *out->signature
          : ask(
                regular, [&](const sbdd::Bdd& g) { return residue(signatures_(g, join)); },
                [&](const Diagram& g) {
                  return sweep::signature(g, [&](Level level) { return memory.var_at(level); });
                });
  if (SweptFunction* const now = swept(f)) now->signature = value;
  return is_negated(f) ? Residue{1} - value : value;
}

/// Signatures tell nearly all unequal functions apart. Equal ones come to share their nodes, which
/// makes the next comparison, and work on both, cheap.
bool FunctionCore::are_equal(const Function& f, const Function& g) {
  refuse_if_brief();
  if (f.level() != g.level()) return false;
  const auto are_both = [&](Home home) { return cell(f).home == home && cell(g).home == home; };
  if (are_both(Home::levels) && f.size_hint() != g.size_hint()) return false;
  if (!are_both(Home::memory) && signature(f).value != signature(g).value) return false;
  if (!options_.always_sweep && (f.is_in_memory() || g.is_in_memory())) {
    move_in(cell(f.is_in_memory() ? g : f));
  }
  if (are_both(Home::memory)) return edge(f) == edge(g);
  const Diagram first = diagram(f);
  if (!sweep::equal(first, diagram(g))) return false;
  if (are_both(Home::levels)) cell(g).swept->diagram = first ^ is_negated(g);
  return true;
}

}  // namespace bddstream::detail

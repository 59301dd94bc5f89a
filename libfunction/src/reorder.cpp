// Changing the order of the variables and sifting, in memory or by sweeps.

#include <algorithm>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "core.hpp"
#include "libsweep/kinds/reorder.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using namespace function_tuning;

namespace {

/// Sifts the functions that are out of memory. They share no nodes, so their sizes are added up.
class SweepSifter {
 public:
  SweepSifter(std::vector<sweep::Diagram> functions, std::vector<sbdd::Var> variables,
              const sbdd::SiftOptions& options)
      : diagrams(std::move(functions)), order(std::move(variables)), group_of_(order.size()) {
    for (std::size_t group = 0; group < options.groups.size(); ++group) {
      for (const sbdd::Var var : options.groups[group]) group_of_.at(var) = group + 1;
    }
  }

  [[nodiscard]] std::uint64_t size() const {
    std::uint64_t sum = 0;
    for (const sweep::Diagram& f : diagrams) sum += f.size();
    return sum;
  }

  /// Moves each variable, widest first. It ends early when is_enough(), or when many in a row have
  /// gained next to nothing. Returns whether another pass is worth while.
  bool pass(const std::function<bool()>& is_enough) {
    const std::uint64_t before = size();
    std::uint64_t at_last_gain = before;
    std::size_t fruitless = 0;
    for (const sbdd::Var var : widest_first()) {
      move(std::ranges::find(order, var) - order.begin());
      if (is_enough()) return false;
      if (has_gained(at_last_gain)) {
        at_last_gain = size();
        fruitless = 0;
      } else if (++fruitless == kMostFruitlessSifts) {
        break;
      }
    }
    return has_gained(before);
  }

  std::vector<sweep::Diagram> diagrams;
  std::vector<sbdd::Var> order;

 private:
  [[nodiscard]] bool has_gained(std::uint64_t before) const {
    return before - size() > before / 100;
  }

  /// Variables that are tied to a neighbour stay where they are.
  [[nodiscard]] std::vector<sbdd::Var> widest_first() const {
    std::vector<std::uint64_t> widths(order.size());
    for (const sweep::Diagram& f : diagrams) {
      for (sweep::LevelIndex at = 1; at < f.levels.size(); ++at) {
        widths[order[f.levels[at] - 1]] += f.file->width(at);
      }
    }
    std::vector<sbdd::Var> vars;
    for (std::size_t at = 0; at < order.size(); ++at) {
      if (widths[order[at]] > 0 && !is_tied(at) && !is_tied(at + 1)) vars.push_back(order[at]);
    }
    std::ranges::stable_sort(vars, std::greater(), [&](sbdd::Var var) { return widths[var]; });
    return vars;
  }

  /// Whether the variable in this place is in a group with the one above it.
  [[nodiscard]] bool is_tied(std::size_t at) const {
    return at > 0 && at < order.size() && group_of_[order[at]] != 0 &&
           group_of_[order[at]] == group_of_[order[at - 1]];
  }

  void move(std::size_t from) {
    const auto splits_no_group = [&](Level to) { return !is_tied(to <= from ? to - 1 : to); };
    const std::size_t to =
        sweep::sift_variable(diagrams, from + 1, order.size(), splits_no_group) - 1;
    const auto place = [&](std::size_t at) { return order.begin() + at; };
    std::rotate(place(std::min(from, to)), place(from < to ? from + 1 : from),
                place(std::max(from, to) + 1));
  }

  std::vector<std::size_t> group_of_;  // By variable, from 1; 0 for none.
};

}  // namespace

bool FunctionCore::is_reordered_in_memory(std::uint64_t nodes_out) const {
  const std::uint64_t most = std::max<std::uint64_t>(
      {kMostReorderedInMemory, kNarrowLevel * memory.variables(), memory.stored_nodes()});
  return !options_.always_sweep && nodes_out <= most && fits_in_memory(nodes_out);
}

bool FunctionCore::move_all_in() {
  std::uint64_t nodes = 0;
  cells_.for_each(Home::levels, [&](FunctionCell& cell) { nodes += cell.swept->diagram.size(); });
  if (!is_reordered_in_memory(nodes)) return nodes == 0;
  bool has_room = true;
  cells_.for_each(Home::levels, [&](FunctionCell& cell) { has_room = has_room && move_in(cell); });
  return has_room;
}

void FunctionCore::set_order(std::span<const sbdd::Var> order) {
  const ScopedValue reordering(is_reordering_, true);
  empty_log();
  signatures_.forget();
  try {
    if (move_all_in()) {
      const MemoryLimits limits(graph, sbdd::kNoStepLimit);
      return memory.set_order(order);
    }
  } catch (const std::bad_alloc&) {
    // The sweeps below do it.
  }
  sbdd::Manager reordered(memory.variables());  // It checks the order, and tells the new levels.
  reordered.set_order(order);
  make_room();
  const auto new_level = [&](Level level) { return reordered.level_of(memory.var_at(level)); };
  std::vector<sweep::Diagram> moved;
  cells_.for_each(Home::levels, [&](FunctionCell& cell) {
    moved.push_back(with_levels(cell.swept->diagram, new_level));
  });
  take_order(order, std::move(moved));
}

/// The few nodes that make_room() has left in memory have no other way to go, and so no limit.
void FunctionCore::take_order(std::span<const sbdd::Var> order, std::vector<sweep::Diagram> moved) {
  const ScopedValue lifted(graph.options().node_limit, sbdd::kNoNodeLimit);
  memory.set_order(order);
  auto next = moved.begin();
  cells_.for_each(Home::levels,
                  [&](FunctionCell& cell) { cell.swept->diagram = std::move(*next++); });
  assert(next == moved.end());
}

bool FunctionCore::sift_in_memory(const sbdd::SiftOptions& options) {
  try {
    if (!move_all_in()) return false;
    // Without room for its copies, sifting would leave out the exchanges that matter most.
    const auto has_room = [&] { return memory.stored_nodes() <= share::kFree.count(kBytesToSift); };
    if (!has_room()) {
      store.trim();
      memory.release_memory();
      if (!has_room()) return false;
    }
    const MemoryLimits limits(graph, steps_left());
    memory.sift(options);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

/// Sweeps shrink the functions until they suit the memory, where sifting is more thorough.
void FunctionCore::sift(const sbdd::SiftOptions& options) {
  const ScopedValue reordering(is_reordering_, true);
  empty_log();
  while (!sift_in_memory(options) && sift_by_sweeps(options)) {
  }
}

bool FunctionCore::sift_by_sweeps(const sbdd::SiftOptions& options) {
  make_room();
  std::vector<sweep::Diagram> diagrams;
  cells_.for_each(Home::levels,
                  [&](FunctionCell& cell) { diagrams.push_back(cell.swept->diagram); });
  SweepSifter sifter(std::move(diagrams), memory.order(), options);
  const Phase phase("sifting", [&] { return std::to_string(sifter.size()) + " nodes"; });
  bool suits_memory = false;
  const auto take_gain = [&, start = sifter.size()] {
    take_order(sifter.order, sifter.diagrams);
    const std::uint64_t size = sifter.size();
    return suits_memory = size <= start / 2 && is_reordered_in_memory(size);
  };
  try {
    for (unsigned pass = 0; pass < options.passes && sifter.pass(take_gain);) ++pass;
  } catch (const sbdd::StepLimit&) {
    // As in memory, the best order so far stands.
  }
  return suits_memory;
}

}  // namespace bddstream::detail

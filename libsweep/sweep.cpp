#include "sweep.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

#include "ascent.hpp"
#include "descent.hpp"
#include "policies.hpp"

namespace bddstream::sweep {

namespace {

std::vector<Level> levels_in_use(std::span<const Operand> operands) {
  std::vector<Level> levels;
  for (const Operand& operand : operands) {
    const std::vector<Level> before = std::exchange(levels, {});
    std::ranges::set_union(before, operand.diagram.levels, std::back_inserter(levels),
                           std::greater());
  }
  return levels;
}

template <class Policy>
std::optional<Swept> sweep_with(const Policy& policy, std::span<const Operand> operands,
                                std::span<const Level> quantified) {
  Store& store = operands[0].diagram.store();
  store.plan();
  Lanes threads(store.options().threads);
  Trace trace(store);
  trace.levels = levels_in_use(operands);
  Descent(policy, operands, trace, threads).run();
  return Ascent<typename Policy::Key::value_type>(store, trace, threads, quantified).run();
}

/// `make_policy` is given a zero of the width to use. A result that outgrows narrow edges is made
/// again, which happens once in a chain of operations: the next has a wide operand.
template <class MakePolicy>
Swept sweep_at_any_width(std::span<const Operand> operands, std::span<const Level> quantified,
                         MakePolicy make_policy) {
  const auto is_wide = [](const Operand& operand) {
    return operand.diagram.rows->needs_wide_edges();
  };
  if (std::ranges::none_of(operands, is_wide)) {
    if (auto swept = sweep_with(make_policy(Narrow{}), operands, quantified))
      return *std::move(swept);
  }
  return *sweep_with(make_policy(Wide{}), operands, quantified);
}

template <std::size_t N>
Swept sweep_table_of(std::uint8_t table, std::span<const Operand> operands,
                     std::span<const Level> quantified) {
  return sweep_at_any_width(operands, quantified, [&]<class Word>(Word) {
    return TablePolicy<Word, N>(table, quantified.empty());
  });
}

}  // namespace

Swept sweep_table(std::uint8_t table, std::span<const Operand> operands,
                  std::span<const Level> quantified) {
  assert(operands.size() == 2 || operands.size() == 3);
  return operands.size() == 2 ? sweep_table_of<2>(table, operands, quantified)
                              : sweep_table_of<3>(table, operands, quantified);
}

Swept sweep_exists(const Diagram& f, std::span<const Level> quantified) {
  const Rows& rows = *f.rows;
  const auto next_row = [&](std::uint32_t row, bool is_quantified) {
    while (row < rows.count() &&
           std::ranges::binary_search(quantified, f.levels[row]) != is_quantified) {
      ++row;
    }
    return row;
  };
  const std::uint32_t kept = next_row(1, false);
  const std::uint32_t split = next_row(kept, true);
  if (kept == rows.count()) return {Diagram::constant(f.store(), f.root != 0)};

  std::array<Operand, 2> halves{Operand{f}, Operand{f}};
  if (split < rows.count()) {
    halves[0].fixed = {{f.levels[split], false}};
    halves[1].fixed = {{f.levels[split], true}};
  }
  return sweep_at_any_width(halves, quantified, [&]<class Word>(Word) {
    return UnionPolicy<Word>(2 * rows.first_id(kept), 2 * rows.first_id(split), kept > 1);
  });
}

}  // namespace bddstream::sweep

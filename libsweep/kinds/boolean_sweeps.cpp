#include "libsweep/kinds/boolean_sweeps.hpp"

#include <algorithm>

#include "libsweep/engine/sweep.hpp"
#include "libsweep/kinds/boolean_rules.hpp"
#include "libsweep/kinds/complemented.hpp"

namespace bddstream::sweep {

namespace {

/// `make_rule` is given a zero of the width to use.
template <class MakeRule>
Quantified sweep_product(std::span<const Operand> operands, std::span<const Level> quantified,
                         MakeRule make_rule) {
  const bool is_wide = std::ranges::any_of(
      operands, [](const Operand& operand) { return operand.diagram.file->needs_wide_edges(); });
  std::atomic<bool> has_garbage = false;
  Diagram result = sweep_at_any_width(is_wide, [&]<class Word>(Word zero) {
    using Rule = decltype(make_rule(zero));
    return try_sweep(operands[0].diagram.store(), Complemented<Word>{quantified, &has_garbage},
                     Product<Complemented<Word>, Rule>(make_rule(zero), operands));
  });
  const bool is_constant = result.is_constant();
  return {std::move(result), has_garbage && !is_constant};
}

template <std::size_t N>
Quantified sweep_table_of(std::uint8_t table, std::span<const Operand> operands,
                          std::span<const Level> quantified) {
  return sweep_product(operands, quantified, [&]<class Word>(Word) {
    return TableRule<Word, N>(table, quantified.empty());
  });
}

}  // namespace

Quantified sweep_table(std::uint8_t table, std::span<const Operand> operands,
                       std::span<const Level> quantified) {
  assert(operands.size() == 2 || operands.size() == 3);
  return operands.size() == 2 ? sweep_table_of<2>(table, operands, quantified)
                              : sweep_table_of<3>(table, operands, quantified);
}

Quantified sweep_exists(const Diagram& f, std::span<const Level> quantified) {
  const LevelFile& file = *f.file;
  const auto next_level = [&](LevelIndex level, bool is_quantified) {
    while (level < file.levels() &&
           std::ranges::binary_search(quantified, f.levels[level]) != is_quantified) {
      ++level;
    }
    return level;
  };
  const LevelIndex kept = next_level(1, false);
  const LevelIndex split = next_level(kept, true);
  if (kept == file.levels()) return {Diagram::constant(f.store(), f.root != 0)};

  std::array<Operand, 2> halves{Operand{f}, Operand{f}};
  if (split < file.levels()) {
    halves[0].fixed = {{f.levels[split], false}};
    halves[1].fixed = {{f.levels[split], true}};
  }
  return sweep_product(halves, quantified, [&]<class Word>(Word) {
    return UnionRule<Word>(2 * file.first_id(kept), 2 * file.first_id(split), kept > 1);
  });
}

}  // namespace bddstream::sweep

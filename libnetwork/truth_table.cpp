#include "libnetwork/truth_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "bddstream/detail/processor.hpp"
#include "bddstream/detail/sequences.hpp"
#include "libnetwork/tuning.hpp"

namespace bddstream::network {
namespace {

using Instruction = TruthTable::Instruction;
using Code = Instruction::Code;

/// The compiler maps this to one AVX2 register, or to whatever narrower ones the target has.
using Lanes [[gnu::vector_size(32), gnu::may_alias]] = std::uint64_t;
constexpr std::size_t kBlockLanes = TruthTable::kBlockWords * 8 / sizeof(Lanes);

[[gnu::always_inline]] inline void interpret(std::span<const Instruction> program,
                                             std::uint64_t* words) {
  auto* const slots = reinterpret_cast<Lanes*>(words);
  for (const Instruction& instruction : program) {
    Lanes* const out = slots + instruction.result * kBlockLanes;
    const Lanes* const a = slots + instruction.a * kBlockLanes;
    const Lanes* const b = slots + instruction.b * kBlockLanes;
    const Lanes* const c = slots + instruction.c * kBlockLanes;
    switch (instruction.code) {
      case Code::a_and_b:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = a[i] & b[i];
        break;
      case Code::a_and_not_b:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = a[i] & ~b[i];
        break;
      case Code::a_nor_b:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = ~(a[i] | b[i]);
        break;
      case Code::a_xor_b:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = a[i] ^ b[i];
        break;
      case Code::ite:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = (a[i] & b[i]) | (~a[i] & c[i]);
        break;
      case Code::ite_not_c:
        for (std::size_t i = 0; i < kBlockLanes; ++i) out[i] = (a[i] & b[i]) | ~(a[i] | c[i]);
        break;
    }
  }
}

#ifdef BDDSTREAM_AVX2
BDDSTREAM_AVX2 void run_with_avx2(std::span<const Instruction> program, std::uint64_t* words) {
  interpret(program, words);
}
#endif

auto pick_kernel([[maybe_unused]] TruthTable::Kernel kernel) {
#ifdef BDDSTREAM_AVX2
  if (kernel == TruthTable::Kernel::fastest && detail::may_use_vectors()) return &run_with_avx2;
#endif
  return &interpret;
}

/// The gate has the builder's normal form: only a conjunction's operands and a choice's last one
/// can be complemented.
Instruction instruction_for(const Gate& gate, std::uint32_t result,
                            const std::vector<std::uint32_t>& slot_of) {
  auto [a, b, c] = gate.operands;
  Code code = Code::a_xor_b;
  if (gate.op == Op::choice) code = c.negated() ? Code::ite_not_c : Code::ite;
  if (gate.op == Op::conjunction) {
    if (a.negated()) std::swap(a, b);
    code = b.negated() ? Code::a_and_not_b : Code::a_and_b;
    if (a.negated()) code = Code::a_nor_b;
  }
  return {code, result, slot_of[a.node()], slot_of[b.node()], slot_of[c.node()]};
}

// Slot 0 is false. The variables follow, from the top down.
constexpr std::uint32_t kFirstVariableSlot = 1;

}  // namespace

TruthTable::TruthTable(const Network& network, std::span<const Variable> variables, Kernel kernel)
    : run_(pick_kernel(kernel)),
      top_variables_(variables.size() - std::min<std::size_t>(variables.size(), kBlockVariables)) {
  compile(network, variables);
  fill_columns(variables.size());
  run_(program_, slots_.data());
}

// A gate's stage is the lowest top variable that it depends on, counting from 1. With the gates
// sorted by stage, a change of variable v and those below it means running the program from stage v
// on. So a value that a later stage reads must have a slot to itself; the others share slots.
void TruthTable::compile(const Network& network, std::span<const Variable> variables) {
  std::vector<std::uint32_t> stage(network.size());
  std::vector<std::uint32_t> slot_of(network.size());
  for (std::uint32_t i = 0; i < variables.size(); ++i) {
    stage[variables[i]] = i < top_variables_ ? i + 1 : 0;
    slot_of[variables[i]] = kFirstVariableSlot + i;
  }
  auto gates = detail::consecutive<Node>(network.gates.size(), network.first_gate());
  std::vector<std::uint32_t> readers(network.size());
  std::vector<bool> lasting(network.size());
  for (const Node node : gates) {
    const auto fanins = network.gate(node).fanins();
    for (const Signal fanin : fanins) stage[node] = std::max(stage[node], stage[fanin.node()]);
    for (const Signal fanin : fanins) {
      ++readers[fanin.node()];
      if (stage[fanin.node()] < stage[node]) lasting[fanin.node()] = true;
    }
  }
  for (const Signal root : network.roots) lasting[root.node()] = true;
  std::ranges::stable_sort(gates, {}, [&](Node node) { return stage[node]; });

  std::uint32_t slots = kFirstVariableSlot + variables.size();
  std::vector<std::uint32_t> freed;  // The last is the likeliest to be in the cache.
  for (const Node node : gates) {
    restart_.resize(stage[node], program_.size());
    for (const Signal fanin : network.gate(node).fanins()) {
      const Node read = fanin.node();
      if (--readers[read] == 0 && network.is_gate(read) && !lasting[read]) {
        freed.push_back(slot_of[read]);
      }
    }
    const bool reuses = !lasting[node] && !freed.empty();
    slot_of[node] = reuses ? freed.back() : slots++;
    if (reuses) freed.pop_back();
    program_.push_back(instruction_for(network.gate(node), slot_of[node], slot_of));
  }
  restart_.resize(top_variables_, program_.size());
  for (const Signal root : network.roots) {
    root_slots_.push_back(root.negated() ? slots++ : slot_of[root.node()]);
    if (root.negated())
      program_.push_back({Code::a_nor_b, root_slots_.back(), slot_of[root.node()], 0, 0});
  }
  slots_.grow(slots * kBlockWords);
}

void TruthTable::fill_columns(std::size_t variables) {
  for (std::size_t i = top_variables_; i < variables; ++i) {
    const std::size_t period = std::size_t{1} << (variables - 1 - i);
    std::uint64_t* const column = slot(kFirstVariableSlot + i);
    for (std::size_t row = 0; row < kBlockWords * 64; ++row) {
      if ((row & period) != 0) column[row / 64] |= std::uint64_t{1} << row % 64;
    }
  }
}

std::span<const std::uint64_t, TruthTable::kBlockWords> TruthTable::block(std::uint64_t index) {
  if (index != current_) {
    const std::size_t first_changed = top_variables_ - std::bit_width(index ^ current_);
    for (std::size_t i = first_changed; i < top_variables_; ++i) {
      const std::uint64_t value = index >> (top_variables_ - 1 - i) & 1;
      std::fill_n(slot(kFirstVariableSlot + i), kBlockWords, 0 - value);
    }
    run_(std::span(program_).subspan(restart_[first_changed]), slots_.data());
    current_ = index;
  }
  return root(0);
}

double truth_table_steps(const Cone& cone) {
  if (cone.support.size() > TruthTable::kMostVariables) {
    return std::numeric_limits<double>::infinity();
  }
  const double words = std::ldexp(1.0 / 64, static_cast<int>(cone.support.size()));
  return words *
         (tuning::kStepsPerWord + tuning::kStepsPerGateAndWord * static_cast<double>(cone.gates));
}

bool has_short_tables(const Network& network) {
  double steps = 0;
  return std::ranges::all_of(network.roots, [&](Signal root) {
    steps += truth_table_steps(cone_of(network, root));
    return steps <= tuning::kShortTables;
  });
}

}  // namespace bddstream::network

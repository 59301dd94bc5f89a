#include "libproblem/approximation/exhaustive.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/context.hpp"
#include "bddstream/detail/parallel.hpp"
#include "libnetwork/truth_table.hpp"
#include "libproblem/approximation/tuning.hpp"

namespace bddstream::approximation {
namespace {

using network::TruthTable;
using Rows = std::span<const std::uint64_t, TruthTable::kBlockWords>;

std::uint64_t count_both(Rows a, Rows b) {
  std::uint64_t sum = 0;
#pragma GCC unroll 64
  for (std::size_t w = 0; w < a.size(); ++w) sum += std::popcount(a[w] & b[w]);
  return sum;
}

/// The counts of a run of blocks, in machine words.
class BlockCounts {
 public:
  BlockCounts(const ErrorNetwork& error, std::span<const network::Variable> inputs)
      : table_(error.network, inputs),
        bits_(error.bits()),
        pairs_(bits_ * bits_),
        negative_(bits_) {}

  void add(std::uint64_t block) {
    const Rows nonzero = table_.block(block);
    const std::uint64_t wrong = count_both(nonzero, nonzero);
    if (wrong == 0) return;
    wrong_ += wrong;
    used_.clear();
    for (std::size_t i = 0; i < bits_; ++i) {
      const std::uint64_t ones = count_both(bit(i), bit(i));
      if (ones == 0) continue;
      pairs_[i * bits_ + i] += ones;
      negative_[i] += count_both(bit(i), table_.root(ErrorNetwork::negative));
      for (const std::size_t j : used_) pairs_[i * bits_ + j] += count_both(bit(i), bit(j));
      used_.push_back(i);
    }
    find_worst(block);
  }

  /// The worst input is left out.
  [[nodiscard]] Tally tally() const {
    Tally tally{.wrong = wrong_, .worst = worst_};
    for (std::size_t i = 0; i < bits_; ++i) {
      tally.negative += mpz_class(negative_[i]) << i;
      for (std::size_t j = 0; j <= i; ++j) tally.add_pair(i, j, pairs_[i * bits_ + j]);
    }
    return tally;
  }

  [[nodiscard]] std::uint64_t worst_row() const { return worst_row_; }

 private:
  [[nodiscard]] Rows bit(std::size_t i) const { return table_.root(ErrorNetwork::magnitude + i); }

  /// From the highest bit down, keeps the rows that have it, if any of those left do.
  void find_worst(std::uint64_t block) {
    std::array<std::uint64_t, TruthTable::kBlockWords> rows;
    rows.fill(~std::uint64_t{0});
    greatest_ = 0;
    for (std::size_t place = used_.size(); place-- > 0;) {
      const std::size_t i = used_[place];
      if (count_both(rows, bit(i)) > 0) {
        std::ranges::transform(rows, bit(i), rows.begin(), std::bit_and());
        mpz_setbit(greatest_.get_mpz_t(), i);
      } else if (greatest_ < worst_ && mpz_tstbit(worst_.get_mpz_t(), i) != 0) {
        return;
      }
    }
    if (greatest_ <= worst_) return;
    worst_ = greatest_;
    const std::size_t w = std::ranges::find_if(rows, std::identity()) - rows.begin();
    worst_row_ = (block * TruthTable::kBlockWords + w) * 64 + std::countr_zero(rows[w]);
  }

  TruthTable table_;
  std::size_t bits_;
  std::uint64_t wrong_ = 0;
  std::vector<std::uint64_t> pairs_;
  std::vector<std::uint64_t> negative_;
  std::vector<std::size_t> used_;  // The bits that are 1 somewhere in this block.
  mpz_class greatest_;
  mpz_class worst_;
  std::uint64_t worst_row_ = 0;
};

/// A step to the next block evaluates only the gates that a changed input feeds. So the inputs that
/// feed the fewest change most often, and those that feed the most vary within a block.
std::vector<network::Variable> simulation_order(const network::Network& network) {
  const std::vector<std::uint32_t> readers = reader_counts(network);
  std::vector<network::Variable> inputs;
  for (network::Variable input = 1; input <= network.variables; ++input) {
    if (readers[input] > 0) inputs.push_back(input);
  }
  if (inputs.size() > ExhaustiveSimulation::kMostInputs) return inputs;
  std::vector<std::uint64_t> support(network.size());
  std::vector<std::size_t> fed(network.first_gate());
  for (std::size_t i = 0; i < inputs.size(); ++i) support[inputs[i]] = std::uint64_t{1} << i;
  for (network::Node node = network.first_gate(); node < network.size(); ++node) {
    for (const network::Signal fanin : network.gate(node).fanins())
      support[node] |= support[fanin.node()];
    for (std::size_t i = 0; i < inputs.size(); ++i) fed[inputs[i]] += support[node] >> i & 1;
  }
  std::ranges::stable_sort(inputs, std::greater(), [&](auto input) { return fed[input]; });
  const std::size_t within = std::min<std::size_t>(inputs.size(), TruthTable::kBlockVariables);
  std::rotate(inputs.begin(), inputs.begin() + within, inputs.end());
  return inputs;
}

}  // namespace

ExhaustiveSimulation::ExhaustiveSimulation(const ErrorNetwork& error)
    : error_(error), inputs_(simulation_order(error.network)) {
  tally_.worst_input.resize(error.network.variables);
  if (inputs_.size() > kMostInputs) return;
  blocks_ =
      std::max<std::uint64_t>(1, std::uint64_t{1} << inputs_.size() >> TruthTable::kBlockVariables);
}

effort::Steps ExhaustiveSimulation::steps() const {
  if (blocks_ == 0) return effort::kNoStepLimit;
  const auto gates = static_cast<double>(error_.network.gates.size());
  const auto pairs = static_cast<double>(error_.bits() * error_.bits()) / 2;
  return effort::scaled(
      blocks_, 2 + tuning::kStepsPerGateAndBlock * gates + tuning::kStepsPerPairAndBlock * pairs);
}

Tally ExhaustiveSimulation::tally_of(std::uint64_t first, std::uint64_t end) const {
  BlockCounts counts(error_, inputs_);
  for (std::uint64_t block = first; block < end; ++block) {
    throw_if_stop_requested();
    counts.add(block);
  }
  Tally tally = counts.tally();
  tally.patterns = (end - first) << TruthTable::kBlockVariables;
  // A short table is repeated to fill its block, and a row stands for any values of unused inputs.
  const std::size_t row_bits = std::max<std::size_t>(inputs_.size(), TruthTable::kBlockVariables);
  for (mpz_class* sum :
       {&tally.patterns, &tally.wrong, &tally.absolute, &tally.negative, &tally.squared}) {
    *sum = *sum << error_.network.variables >> row_bits;
  }
  tally.worst_input.resize(error_.network.variables);
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    tally.worst_input[inputs_[i] - 1] = (counts.worst_row() >> (inputs_.size() - 1 - i) & 1) != 0;
  }
  return tally;
}

Tally ExhaustiveSimulation::run(unsigned jobs) {
  const std::uint64_t length = tuning::kBlocksPerRun;
  const std::uint64_t runs = (blocks_ + length - 1) / length;
  std::uint64_t done = 0;
  const Phase phase("simulating", [&] { return std::to_string(100 * done / runs) + '%'; });
  while (done < runs) {
    std::vector<Tally> parts(std::min(runs - done, tuning::kRunsPerThread * jobs));
    detail::for_each_in_parallel(parts.size(), jobs, [&](std::size_t i) {
      parts[i] = tally_of((done + i) * length, std::min(blocks_, (done + i + 1) * length));
    });
    for (const Tally& part : parts) tally_ += part;
    done += parts.size();
  }
  return tally_;
}

Tally worst_of_random_patterns(const ErrorNetwork& error) {
  const network::Network& network = error.network;
  Tally tally{.worst_input = network::Pattern(network.variables)};
  simulate_rounds(network, {}, [&](std::span<const network::Block> values) {
    network::Block rows = network::Block::constant(true);
    Tally round;
    for (std::size_t i = error.bits(); i-- > 0;) {
      const network::Block with_bit =
          rows & value_of(network.roots[ErrorNetwork::magnitude + i], values);
      if (!with_bit.any()) continue;
      rows = with_bit;
      mpz_setbit(round.worst.get_mpz_t(), i);
    }
    round.worst_input = pattern_at(network, values, rows.first());
    tally += round;
  });
  return tally;
}

}  // namespace bddstream::approximation

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bddstream/page_array.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::network {

/// The truth table of a network's roots, computed a block at a time and never stored.
///
/// Rows are in the order of a stream: the top variable is the highest bit of the row number. The
/// lowest variables vary within a block, and the others number the blocks. Going to another block
/// evaluates only the gates that depend on a variable that changed.
class TruthTable {
 public:
  static constexpr unsigned kWordVariables = 6;
  static constexpr unsigned kBlockVariables = 12;
  static constexpr std::size_t kBlockWords = 1 << (kBlockVariables - kWordVariables);

  /// Above this many variables a table takes too long to be of use.
  static constexpr std::size_t kMostVariables = 36;

  enum class Kernel { fastest, portable };

  /// A table over `variables`, from the top down, which include the roots' support.
  TruthTable(const Network& network, std::span<const Variable> variables,
             Kernel kernel = Kernel::fastest);

  [[nodiscard]] std::uint64_t blocks() const { return std::uint64_t{1} << top_variables_; }

  /// The first root's block. Row r of it is bit r % 64 of word r / 64. A table shorter than a block
  /// is repeated to fill it. The words are valid until the next call.
  std::span<const std::uint64_t, kBlockWords> block(std::uint64_t index);

  /// The same block of any root.
  [[nodiscard]] std::span<const std::uint64_t, kBlockWords> root(std::size_t place) const {
    return std::span<const std::uint64_t, kBlockWords>(
        slots_.data() + root_slots_[place] * kBlockWords, kBlockWords);
  }

  /// One gate, over the blocks in the numbered slots.
  struct Instruction {
    enum class Code : std::uint8_t { a_and_b, a_and_not_b, a_nor_b, a_xor_b, ite, ite_not_c };
    Code code;
    std::uint32_t result, a, b, c;
  };

 private:
  std::uint64_t* slot(std::size_t index) { return slots_.data() + index * kBlockWords; }
  void compile(const Network& network, std::span<const Variable> variables);
  void fill_columns(std::size_t variables);

  void (*run_)(std::span<const Instruction>, std::uint64_t*);
  std::size_t top_variables_;
  std::vector<Instruction> program_;
  std::vector<std::size_t> restart_;  // The first instruction that each top variable affects.
  std::vector<std::uint32_t> root_slots_;
  PageArray<std::uint64_t> slots_;
  std::uint64_t current_ = 0;
};

/// The steps on BDDs that take as long as turning a cone's truth table into a stream; infinite
/// above TruthTable::kMostVariables.
double truth_table_steps(const Cone& cone);

/// Whether truth tables give all roots within a second or two, whatever the order.
bool has_short_tables(const Network& network);

}  // namespace bddstream::network

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bddstream/function.hpp"
#include "libnetwork/live_values.hpp"

namespace bddstream::gates {

/// Builds a network's functions at any size, in a manager whose variable v - 1 is the network's v.
///
/// A sweep copies its operands, however little it changes them. So a gate that reads a swept
/// function is put off, as an expression that its readers take into their own. Small operands that
/// meet in an expression are joined first, and one sweep then does the work of several gates.
class FunctionEvaluation {
 public:
  /// The network must outlive this.
  FunctionEvaluation(const network::Network& network, FunctionManager manager);

  /// The function of each root in turn. It builds the gates up to the root's, and drops each after
  /// its last use. If it throws, the evaluation cannot go on.
  Function next_root();

  [[nodiscard]] std::size_t gates_done() const { return values_.next() - network_.first_gate(); }

 private:
  /// Operands are compared by address, since comparing two functions may take a sweep.
  using Operand = std::shared_ptr<const Function>;

  /// A function of up to six operands. Operand i is bit i of a row of the table.
  struct Expression {
    std::vector<Operand> operands;
    std::uint64_t table = 0;

    static Expression of(Function f);
    [[nodiscard]] std::size_t swept() const;
    [[nodiscard]] bool at(unsigned row) const { return (table >> row & 1) != 0; }
    [[nodiscard]] unsigned rows() const { return 1U << operands.size(); }
  };

  void add_gate(const network::Gate& gate);
  Expression fuse(const network::Gate& gate);
  [[nodiscard]] std::vector<Operand> operands_of(const network::Gate& gate) const;
  [[nodiscard]] Expression expression_of(const network::Gate& gate) const;
  void join_small_operands(Expression& expression) const;
  [[nodiscard]] std::optional<Expression> joined(Expression expression, unsigned first,
                                                 unsigned second) const;
  [[nodiscard]] Function function_of(const Expression& expression) const;
  void settle(Expression& expression) const;

  const network::Network& network_;
  FunctionManager manager_;
  network::LiveValues<Expression> values_;
  std::size_t roots_done_ = 0;
};

}  // namespace bddstream::gates

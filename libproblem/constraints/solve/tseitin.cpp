#include "libproblem/constraints/solve/tseitin.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"

namespace bddstream::solve {
namespace {

class TseitinEncoder {
 public:
  TseitinEncoder(const formula::Formula& formula, std::span<const network::Signal> roots,
                 std::span<const Var> vars, Problem& problem)
      : formula_(formula),
        cones_(formula, roots),
        vars_(vars),
        problem_(problem),
        literals_(formula.network.size()) {
    for (std::size_t i = 0; i < vars.size(); ++i) literals_[i + 1] = literal(vars[i], true);
  }

  std::vector<Lit> literals_of(std::span<const network::Signal> signals) {
    check_stack();
    std::vector<Lit> result;
    for (const network::Signal signal : signals) {
      std::optional<Lit>& known = literals_[signal.node()];
      if (!known) known = define(signal.node());
      result.push_back(*known ^ (signal.negated() ? 1 : 0));
    }
    return result;
  }

  /// Builds the quantifiers that were met, all in one pass.
  void define_quantifiers() {
    auto next = quantifiers_.begin();
    build_each(formula_, quantifiers_, vars_, sbdd::Manager(vars_.size()),
               [&](const sbdd::Bdd& f) { define_as(*literals_[next++->front().node()], f); });
  }

 private:
  Lit define(network::Node node) {
    throw_if_stop_requested();
    const Lit name = literal(problem_.variables(), true);
    problem_.levels.push_back(kHidden);
    const formula::Kind kind = formula_.kind(node);
    if (kind == formula::Kind::exists) {
      quantifiers_.push_back({network::Signal(node)});
      return name;
    }

    std::vector<Lit> operands = literals_of(cones_.operands(node));
    if (kind == formula::Kind::conjunction) {
      for (Lit& operand : operands)
        problem_.add_clause({name ^ 1, std::exchange(operand, operand ^ 1)});
      operands.push_back(name);
      problem_.add_clause(std::move(operands));
    } else if (kind == formula::Kind::parity) {
      operands.push_back(name ^ 1);
      problem_.add_parity(std::move(operands));
    } else if (kind == formula::Kind::choice) {
      for (const Lit flip : {0, 1}) {
        problem_.add_clause({operands[0] ^ 1, operands[1] ^ flip, name ^ flip ^ 1});
        problem_.add_clause({operands[0], operands[2] ^ flip, name ^ flip ^ 1});
      }
    } else {
      define_by(name, std::move(operands), [sum = formula_.sum(node)](auto& manager, auto values) {
        return build_sum(manager, sum, values);
      });
    }
    return name;
  }

  void define_by(Lit name, std::vector<Lit> operands, Relation::Build build) {
    operands.push_back(name);
    problem_.add_relation(
        std::move(operands), [build = std::move(build)](auto& manager, auto values) {
          return ~(values.back() ^ build(manager, values.first(values.size() - 1)));
        });
  }

  /// The function is copied node by node, into whatever order is chosen.
  void define_as(Lit name, const sbdd::Bdd& function) {
    const std::vector<Var> vars = support(function);
    const auto graph = std::make_shared<FlatGraph>(function);
    for (FlatGraph::Node& node : std::span(graph->nodes).subspan(2)) {
      node.var = std::ranges::lower_bound(vars, node.var) - vars.begin();
    }
    std::vector<Lit> operands = vars;
    for (Lit& operand : operands) operand = literal(operand, true);
    define_by(name, std::move(operands), [graph](auto& manager, auto values) {
      std::vector<sbdd::Bdd> copies{manager.constant(false), manager.constant(true)};
      for (const FlatGraph::Node& node : std::span(graph->nodes).subspan(2)) {
        copies.push_back(ite(values[node.var], copies[node.child[1]], copies[node.child[0]]));
      }
      return copies[graph->root];
    });
  }

  const formula::Formula& formula_;
  formula::Cones cones_;
  std::span<const Var> vars_;
  Problem& problem_;
  std::vector<std::optional<Lit>> literals_;  // By node.
  std::vector<formula::Alternatives> quantifiers_;
};

}  // namespace

void add_tseitin(const formula::Formula& formula,
                 std::span<const formula::Alternatives> constraints, std::span<const Var> vars,
                 Problem& problem) {
  std::vector<network::Signal> roots;
  for (const auto& each : constraints) roots.insert(roots.end(), each.begin(), each.end());
  TseitinEncoder encoder(formula, roots, vars, problem);
  for (const auto& each : constraints) problem.add_clause(encoder.literals_of(each));
  encoder.define_quantifiers();
}

}  // namespace bddstream::solve

#include "libproblem/reach/product.hpp"

#include <cassert>
#include <cstddef>
#include <set>
#include <span>
#include <utility>

namespace bddstream::reach {
namespace {

using sbdd::Var;

struct Part {
  explicit Part(Function f) : relation(std::move(f)), vars(support(relation)) {}

  Function relation;
  std::vector<Var> vars;
};

/// Orders parts greedily, so that few variables are in the product at any time. A part's cost is
/// the variables that it introduces, less its contribution to those that can then be quantified.
class Scheduler {
 public:
  Scheduler(std::span<const Part> parts, std::span<const VariableRole> roles)
      : parts_(parts), roles_(roles), variables_(roles.size()), costs_(parts.size()) {
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (const Var var : parts[part].vars) variables_[var].parts.push_back(part);
    }
    for (Var var = 0; var < roles.size(); ++var) {
      variables_[var].waiting = variables_[var].parts.size();
      variables_[var].is_in = roles[var] == VariableRole::operand;
      for (const std::size_t part : variables_[var].parts) costs_[part] += cost_of(var);
    }
    for (std::size_t part = 0; part < parts.size(); ++part) queue_.emplace(costs_[part], part);
  }

  std::vector<Part> run() {
    std::vector<Part> row;
    while (!queue_.empty()) {
      row.push_back(parts_[queue_.extract(queue_.begin()).value().second]);
      for (const Var var : row.back().vars) note_use(var);
    }
    return row;
  }

 private:
  struct Variable {
    std::vector<std::size_t> parts;
    std::int64_t waiting = 0;  // How many of them are not scheduled yet.
    bool is_in = false;
  };

  // The gain from quantifying a variable is divided among the unscheduled parts that have it. It is
  // rounded down, so a variable of very many parts counts for nothing and seldom changes a cost.
  [[nodiscard]] std::int64_t cost_of(Var var) const {
    constexpr std::int64_t kWhole = 60;
    const Variable& variable = variables_[var];
    const bool can_go = roles_[var] != VariableRole::kept && variable.waiting > 0;
    return (variable.is_in ? 0 : kWhole) - (can_go ? kWhole / variable.waiting : 0);
  }

  void note_use(Var var) {
    const std::int64_t before = cost_of(var);
    --variables_[var].waiting;
    variables_[var].is_in = true;
    const std::int64_t change = cost_of(var) - before;
    if (change == 0) return;
    for (const std::size_t part : variables_[var].parts) {
      if (queue_.erase({costs_[part], part}) != 0) queue_.emplace(costs_[part] += change, part);
    }
  }

  std::span<const Part> parts_;
  std::span<const VariableRole> roles_;
  std::vector<Variable> variables_;
  std::vector<std::int64_t> costs_;  // By part.
  std::set<std::pair<std::int64_t, std::size_t>> queue_;
};

/// For each variable, the places of the first and the last part that have it; 0 if none does.
struct Lifetimes {
  Lifetimes(std::span<const Part> row, std::size_t variables) : first(variables), last(variables) {
    for (std::size_t place = 0; place < row.size(); ++place) {
      for (const Var var : row[place].vars) last[var] = place;
    }
    for (std::size_t place = row.size(); place-- > 0;) {
      for (const Var var : row[place].vars) first[var] = place;
    }
  }

  std::vector<std::size_t> first;
  std::vector<std::size_t> last;
};

/// Conjoins neighbours while they stay small. An inner variable that only one cluster has is
/// quantified at once.
std::vector<Part> clustered(std::span<const Part> row, std::span<const VariableRole> roles,
                            std::uint64_t largest) {
  const Lifetimes lifetimes(row, roles.size());
  const auto join = [&](const Function& cluster, std::size_t begin, std::size_t place) {
    std::vector<Var> own = row[place].vars;
    std::erase_if(own, [&](Var var) {
      return roles[var] != VariableRole::inner || lifetimes.first[var] < begin ||
             lifetimes.last[var] > place;
    });
    return and_exists(cluster, row[place].relation, own);
  };
  const auto is_small = [&](const Function& f) { return node_count(f) <= largest; };

  std::vector<Part> clusters;
  for (std::size_t begin = 0, end = 0; begin < row.size(); begin = end) {
    Function cluster = join(row[begin].relation.manager().constant(true), begin, begin);
    for (end = begin + 1; end < row.size() && is_small(row[end].relation); ++end) {
      Function larger = join(cluster, begin, end);
      if (!is_small(larger)) break;
      cluster = std::move(larger);
    }
    clusters.emplace_back(std::move(cluster));
  }
  return clusters;
}

}  // namespace

Product::Product(std::vector<Function> parts, const std::vector<VariableRole>& roles,
                 std::uint64_t largest_cluster) {
  assert(!parts.empty());
  std::vector<Part> row;
  row.reserve(parts.size());
  for (Function& part : parts) row.emplace_back(std::move(part));
  row = Scheduler(row, roles).run();
  row = clustered(row, roles, largest_cluster);
  row = Scheduler(row, roles).run();

  // An empty first cluster quantifies the variables that no part has, while the operand is small.
  row.emplace(row.begin(), row.front().relation.manager().constant(true));
  for (const Part& part : row) clusters_.push_back({part.relation, {}});
  const Lifetimes lifetimes(row, roles.size());
  for (Var var = 0; var < roles.size(); ++var) {
    const std::size_t last = lifetimes.last[var];
    if (roles[var] == VariableRole::operand || (roles[var] == VariableRole::inner && last > 0)) {
      clusters_[last].quantified.push_back(var);
    }
  }
}

Function Product::apply(Function operand) const {
  for (const auto& [relation, quantified] : clusters_) {
    if (!relation.is_true() || !quantified.empty())
      operand = and_exists(operand, relation, quantified);
  }
  return operand;
}

}  // namespace bddstream::reach

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "bddstream/stop.hpp"
#include "bddstream/variables.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/node_list.hpp"

namespace bddstream::convert {
namespace {

/// Each level's DIMACS variable: its source number where those will serve, or else its rank.
std::vector<std::int64_t> dimacs_variables(Header header, Level vars) {
  if (!header.numbers.empty()) number_all_levels(header, vars);
  const Variables variables(header);
  std::vector<std::int64_t> by_level(vars + 1);
  std::uint64_t last = 0;
  for (const Level level : variables.by_number(vars)) {
    const std::uint64_t own = variables.number(level).value_or(0);
    last = own > last && own <= kMaxLevel ? own : last + 1;
    by_level[level] = static_cast<std::int64_t>(last);
  }
  return by_level;
}

/// Tseitin's encoding. A node's variable is defined in both directions, and a number that no
/// variable has is fixed, so each solution of the function is exactly one of the clauses.
class CnfWriter {
 public:
  CnfWriter(Diagram& diagram, const TextSink& out)
      : diagram_(diagram),
        out_(out),
        nodes_(diagram),
        inputs_(dimacs_variables(diagram.header, diagram.vars())),
        is_input_(std::ranges::max(inputs_) + 1) {
    for (const std::int64_t input : inputs_) is_input_[input] = true;
  }

  void write() {
    std::uint64_t clauses = 0;
    for_each_clause([&](Clause) { ++clauses; });
    out_("p cnf " + std::to_string(last_input() + nodes_.size()) + ' ' + std::to_string(clauses) +
         '\n');
    write_inputs();
    for_each_clause([&](Clause clause) {
      std::string line;
      for (const std::int64_t literal : clause) {
        if (literal != -kTrue) line += std::to_string(literal) + ' ';
      }
      out_(line + "0\n");
    });
  }

 private:
  using Clause = std::initializer_list<std::int64_t>;
  static constexpr std::int64_t kTrue = INT64_MAX;

  [[nodiscard]] std::int64_t last_input() const { return std::ssize(is_input_) - 1; }

  void write_inputs() {
    out_("c p show");
    for (std::int64_t input = 1; input <= last_input(); ++input) {
      if (is_input_[input]) out_(' ' + std::to_string(input));
    }
    out_(" 0\n");
    for (const auto& [level, name] : diagram_.header.names) {
      if (level > diagram_.vars()) break;
      std::string line = "c " + std::to_string(inputs_[level]) + ' ' + name;
      std::ranges::replace_if(
          line, [](unsigned char c) { return c < ' '; }, '_');
      out_(line + '\n');
    }
  }

  std::int64_t literal(Edge f) {
    const std::int64_t regular =
        f.is_constant() ? -kTrue : last_input() + static_cast<std::int64_t>(nodes_.number(f));
    return f.sign() ? -regular : regular;
  }

  template <class Visit>
  void for_each_clause(Visit visit) {
    const auto add = [&](Clause clause) {
      if (std::ranges::count(clause, kTrue) == 0) visit(clause);
    };
    for (std::int64_t unused = 1; unused <= last_input(); ++unused) {
      if (!is_input_[unused]) add({-unused});
    }
    for (std::uint64_t number = 1; number <= nodes_.size(); ++number) {
      throw_if_stop_requested();
      const Edge f = nodes_.node(number);
      const auto [low, high] = diagram_.store.cofactors(f);
      const std::int64_t x = inputs_[f.level()];
      add({x, -literal(f), literal(low)});
      add({x, literal(f), -literal(low)});
      add({-x, -literal(f), literal(high)});
      add({-x, literal(f), -literal(high)});
    }
    add({literal(diagram_.roots.front().function)});
  }

  Diagram& diagram_;
  const TextSink& out_;
  NodeList nodes_;
  std::vector<std::int64_t> inputs_;  // By level.
  std::vector<bool> is_input_;        // By DIMACS variable.
};

}  // namespace

void write_cnf(Diagram& diagram, const TextSink& out) {
  CnfWriter(diagram, out).write();
}

}  // namespace bddstream::convert

#include "libproblem/constraints/search/compiled_problem.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::solve {

using detail::Lists;

namespace {

using Mask = CompiledProblem::Mask;

/// Merges the masks of each word.
std::vector<Mask> merged(std::vector<Mask> masks) {
  std::ranges::sort(masks, {}, &Mask::word);
  std::vector<Mask> result;
  for (const Mask& mask : masks) {
    if (result.empty() || result.back().word != mask.word) result.push_back({0, mask.word});
    result.back().bits |= mask.bits;
  }
  return result;
}

std::vector<Mask> masks_of(std::span<const Lit> literals) {
  std::vector<Mask> masks;
  for (const Lit lit : literals) {
    masks.push_back({CompiledProblem::bit_of(var_of(lit)), CompiledProblem::word_of(lit)});
  }
  return merged(std::move(masks));
}

class Compiler {
 public:
  Compiler(CompiledProblem& compiled, const Problem& problem, std::span<const Var> shown)
      : compiled_(compiled), place_(problem.variables()) {
    assert(problem.parities.empty() && problem.relations.empty());
    place_variables(problem, shown);
    for (std::size_t i = 0; i < problem.cardinalities(); ++i) add(problem.cardinality(i));
    for (const sbdd::Bdd& function : problem.functions) add(FlatGraph(function));
    link_implications();
    link_cardinalities();
    lay_out_fields();
    link_automata();
  }

 private:
  /// A field that has no place yet.
  struct Request {
    Var last_var;
    std::uint32_t initial;  ///< Also its greatest value.
    bool is_automaton;
    std::uint32_t index;
  };

  void place_variables(const Problem& problem, std::span<const Var> shown) {
    for (const Var var : shown) place_[var] = compiled_.variables++;
    compiled_.shown_variables = compiled_.variables;
    const std::vector<bool> mentioned = problem.mentioned();
    for (Var var = 0; var < problem.variables(); ++var) {
      if (mentioned[var] && problem.levels[var] == kHidden) place_[var] = compiled_.variables++;
    }
    compiled_.renamed.levels.resize(compiled_.variables);
    blocks_ = compiled_.variables / 64 + 1;  // The variable past the last is never known.
    compiled_.initial_state.resize(2 * blocks_);
  }

  void add(Cardinality bound) {
    std::vector<Lit> literals(bound.literals.begin(), bound.literals.end());
    for (Lit& lit : literals) lit = literal(place_[var_of(lit)], value_of(lit));
    std::ranges::sort(literals);
    compiled_.renamed.add_at_least(bound.least, literals);
    if (bound.least > literals.size()) {
      compiled_.contradictory = true;
    } else if (bound.least == literals.size()) {
      compiled_.units.insert(compiled_.units.end(), literals.begin(), literals.end());
    } else if (bound.least + 1 == literals.size() && literals.size() <= tuning::kLargestExclusion) {
      exclusions_.push_back(literals);
    } else {
      requests_.push_back({var_of(literals.back()), bound.least, false,
                           static_cast<std::uint32_t>(counted_.size())});
      slacks_.push_back(literals.size() - bound.least);
      counted_.push_back(literals);
      compiled_.members.push_back(masks_of(literals));
    }
  }

  void add(FlatGraph graph) {
    throw_if_stop_requested();
    if (graph.root == 0) compiled_.contradictory = true;
    if (graph.root <= 1) return;
    std::vector<Var> support;
    for (FlatGraph::Node& node : std::span(graph.nodes).subspan(2)) {
      node.var = place_[node.var];
      assert(node.var < std::min(graph.nodes[node.child[0]].var, graph.nodes[node.child[1]].var));
      support.push_back(node.var);
    }
    detail::sort_unique(support);
    requests_.push_back(
        {support.back(), graph.root, true, static_cast<std::uint32_t>(automata_.size())});
    supports_.push_back(support);
    automata_.push_back({{}, static_cast<std::uint32_t>(compiled_.nodes.size())});
    assert(graph.root + 1 == graph.nodes.size());
    compiled_.nodes.insert(compiled_.nodes.end(), graph.nodes.begin(), graph.nodes.end());
  }

  /// When one literal of an exclusion fails, all the others must hold.
  void link_implications() {
    const Lists<Mask> implied(2 * compiled_.variables, [&](auto add) {
      for (std::size_t i = 0; i < exclusions_.size(); ++i) {
        for (const Mask& mask : masks_of(exclusions_[i])) {
          for (const Lit lit : exclusions_[i]) {
            const Word own = mask.word == CompiledProblem::word_of(lit)
                                 ? CompiledProblem::bit_of(var_of(lit))
                                 : 0;
            if (mask.bits != own) add(lit ^ 1, {mask.bits & ~own, mask.word});
          }
        }
      }
    });
    compiled_.implying.resize(2 * blocks_);
    for (Lit lit = 0; lit < implied.size(); ++lit) {
      compiled_.implications.push_back(merged({implied[lit].begin(), implied[lit].end()}));
      if (implied[lit].empty()) continue;
      compiled_.implying[CompiledProblem::word_of(lit)] |= CompiledProblem::bit_of(var_of(lit));
    }
  }

  void link_cardinalities() {
    compiled_.counters_with = Lists<std::uint32_t>(2 * compiled_.variables, [&](auto add) {
      for (std::uint32_t i = 0; i < counted_.size(); ++i) {
        for (const Lit lit : counted_[i]) add(lit, i);
      }
    });
    const auto counters = [&](Var var, bool value) {
      return compiled_.counters_with[literal(var, value)];
    };
    compiled_.counted.resize(blocks_);
    for (Var first = 0, end = 0; first < compiled_.variables; first = end) {
      Word peers = 0;
      do {
        peers |= CompiledProblem::bit_of(end++);
      } while (end < compiled_.variables && end % 64 != 0 &&
               std::ranges::equal(counters(end, false), counters(first, false)) &&
               std::ranges::equal(counters(end, true), counters(first, true)));
      compiled_.peers.resize(end, peers);
      if (counters(first, false).empty() && counters(first, true).empty()) continue;
      compiled_.counted[first / 64] |= peers;
    }
  }

  void lay_out_fields() {
    std::vector<Word>& state = compiled_.initial_state;
    std::ranges::stable_sort(requests_, {}, &Request::last_var);
    compiled_.needs.resize(counted_.size());
    state.push_back(0);
    std::uint32_t shift = 0;
    for (const Request& request : requests_) {
      const std::uint32_t width = std::bit_width(request.initial);
      if (shift + width > 64) {
        state.push_back(0);
        shift = 0;
      }
      const auto word = static_cast<std::uint32_t>(state.size() - 1);
      (request.is_automaton ? automata_[request.index].state : compiled_.needs[request.index]) = {
          (Word{1} << width) - 1, word, shift};
      state[word] |= Word{request.initial} << shift;
      shift += width;
      compiled_.first_live_field.resize(request.last_var + 1, word);
    }
    compiled_.first_live_field.resize(compiled_.variables, state.size() - 1);
    compiled_.first_slack = state.size();
    state.insert(state.end(), slacks_.begin(), slacks_.end());
  }

  void link_automata() {
    for (const CompiledProblem::Automaton& automaton : automata_) {
      const Word root = compiled_.initial_state[automaton.state.word] >> automaton.state.shift;
      compiled_.graphs.emplace_back(&compiled_.nodes[automaton.first_node],
                                    (root & automaton.state.mask) + 1);
    }
    compiled_.readers = Lists<CompiledProblem::Automaton>(compiled_.variables, [&](auto add) {
      for (std::size_t i = 0; i < automata_.size(); ++i) {
        for (const Var var : supports_[i]) add(var, automata_[i]);
      }
    });
    compiled_.stops.resize(blocks_);
    for (Var var = 0; var < compiled_.variables; ++var) {
      if (compiled_.readers[var].empty() && var % tuning::kLongestRun != tuning::kLongestRun - 1)
        continue;
      compiled_.stops[var / 64] |= CompiledProblem::bit_of(var);
    }
  }

  CompiledProblem& compiled_;
  std::vector<Var> place_;
  std::size_t blocks_ = 0;
  Lists<Lit> exclusions_;
  Lists<Lit> counted_;
  std::vector<Word> slacks_;
  std::vector<CompiledProblem::Automaton> automata_;
  Lists<Var> supports_;
  std::vector<Request> requests_;
};

}  // namespace

CompiledProblem::CompiledProblem(const Problem& problem, std::span<const Var> shown) {
  const Compiler compiler(*this, problem, shown);
}

}  // namespace bddstream::solve

#include "libproblem/constraint/network.hpp"

#include <algorithm>
#include <bit>

#include "bddstream/stop.hpp"

namespace bddstream::constraint {
namespace {

using Mask = Network::Mask;

/// An "at most one" of n literals takes n masks for each word that it spans. Past this size it is
/// counted like any other quota.
constexpr std::size_t kLargestExclusion = 128;

/// A run of known variables is cut this often, so that what follows can be found in the cache and
/// is not walked again for each way into it.
constexpr Var kLongestRun = 256;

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
    masks.push_back({Network::bit_of(var_of(lit)), Network::word_of(lit)});
  }
  return merged(std::move(masks));
}

class NetworkCompiler {
 public:
  NetworkCompiler(Network& network, const Problem& problem, std::span<const Var> shown)
      : network_(network), place_(problem.variables()) {
    place_variables(problem, shown);
    for (std::size_t i = 0; i < problem.quotas(); ++i) add(problem.quota(i));
    for (const sbdd::Bdd& function : problem.functions) add(Diagram(function));
    link_implications();
    link_quotas();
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
    for (const Var var : shown) place_[var] = network_.variables++;
    network_.shown_variables = network_.variables;
    const std::vector<bool> mentioned = problem.mentioned();
    for (Var var = 0; var < problem.variables(); ++var) {
      if (mentioned[var] && problem.levels[var] == kHidden) place_[var] = network_.variables++;
    }
    blocks_ = network_.variables / 64 + 1;  // The variable past the last is never known.
    network_.initial_state.resize(2 * blocks_);
  }

  void add(Quota quota) {
    std::vector<Lit> literals(quota.literals.begin(), quota.literals.end());
    for (Lit& lit : literals) lit = literal(place_[var_of(lit)], value_of(lit));
    std::ranges::sort(literals);
    if (quota.least > literals.size()) {
      network_.contradictory = true;
    } else if (quota.least == literals.size()) {
      network_.units.insert(network_.units.end(), literals.begin(), literals.end());
    } else if (quota.least + 1 == literals.size() && literals.size() <= kLargestExclusion) {
      exclusions_.push_back(literals);
    } else {
      requests_.push_back({var_of(literals.back()), quota.least, false,
                           static_cast<std::uint32_t>(counted_.size())});
      slacks_.push_back(literals.size() - quota.least);
      counted_.push_back(literals);
      network_.members.push_back(masks_of(literals));
    }
  }

  void add(Diagram diagram) {
    throw_if_stop_requested();
    if (diagram.root == 0) network_.contradictory = true;
    if (diagram.root <= 1) return;
    std::vector<Var> support;
    for (Diagram::Node& node : std::span(diagram.nodes).subspan(2)) {
      node.var = place_[node.var];
      support.push_back(node.var);
    }
    std::ranges::sort(support);
    support.erase(std::unique(support.begin(), support.end()), support.end());
    requests_.push_back(
        {support.back(), diagram.root, true, static_cast<std::uint32_t>(automata_.size())});
    supports_.push_back(support);
    automata_.push_back({{}, static_cast<std::uint32_t>(network_.nodes.size())});
    network_.nodes.insert(network_.nodes.end(), diagram.nodes.begin(), diagram.nodes.end());
  }

  /// When one literal of an exclusion fails, all the others must hold.
  void link_implications() {
    const Lists<Mask> implied(2 * network_.variables, [&](auto add) {
      for (std::size_t i = 0; i < exclusions_.size(); ++i) {
        for (const Mask& mask : masks_of(exclusions_[i])) {
          for (const Lit lit : exclusions_[i]) {
            const Word own = mask.word == Network::word_of(lit) ? Network::bit_of(var_of(lit)) : 0;
            if (mask.bits != own) add(lit ^ 1, {mask.bits & ~own, mask.word});
          }
        }
      }
    });
    network_.implying.resize(2 * blocks_);
    for (Lit lit = 0; lit < implied.size(); ++lit) {
      network_.implications.push_back(merged({implied[lit].begin(), implied[lit].end()}));
      if (implied[lit].empty()) continue;
      network_.implying[Network::word_of(lit)] |= Network::bit_of(var_of(lit));
    }
  }

  void link_quotas() {
    network_.quotas_with = Lists<std::uint32_t>(2 * network_.variables, [&](auto add) {
      for (std::uint32_t i = 0; i < counted_.size(); ++i) {
        for (const Lit lit : counted_[i]) add(lit, i);
      }
    });
    const auto quotas = [&](Var var, bool value) {
      return network_.quotas_with[literal(var, value)];
    };
    network_.counted.resize(blocks_);
    for (Var first = 0, end = 0; first < network_.variables; first = end) {
      Word peers = 0;
      do {
        peers |= Network::bit_of(end++);
      } while (end < network_.variables && end % 64 != 0 &&
               std::ranges::equal(quotas(end, false), quotas(first, false)) &&
               std::ranges::equal(quotas(end, true), quotas(first, true)));
      network_.peers.resize(end, peers);
      if (quotas(first, false).empty() && quotas(first, true).empty()) continue;
      network_.counted[first / 64] |= peers;
    }
  }

  void lay_out_fields() {
    std::vector<Word>& state = network_.initial_state;
    std::ranges::stable_sort(requests_, {}, &Request::last_var);
    network_.needs.resize(counted_.size());
    state.push_back(0);
    std::uint32_t shift = 0;
    for (const Request& request : requests_) {
      const std::uint32_t width = std::bit_width(request.initial);
      if (shift + width > 64) {
        state.push_back(0);
        shift = 0;
      }
      const auto word = static_cast<std::uint32_t>(state.size() - 1);
      (request.is_automaton ? automata_[request.index].state : network_.needs[request.index]) = {
          (Word{1} << width) - 1, word, shift};
      state[word] |= Word{request.initial} << shift;
      shift += width;
      network_.first_live_field.resize(request.last_var + 1, word);
    }
    network_.first_live_field.resize(network_.variables, state.size() - 1);
    network_.first_slack = state.size();
    state.insert(state.end(), slacks_.begin(), slacks_.end());
  }

  void link_automata() {
    network_.readers = Lists<Network::Automaton>(network_.variables, [&](auto add) {
      for (std::size_t i = 0; i < automata_.size(); ++i) {
        for (const Var var : supports_[i]) add(var, automata_[i]);
      }
    });
    network_.stops.resize(blocks_);
    for (Var var = 0; var < network_.variables; ++var) {
      if (network_.readers[var].empty() && var % kLongestRun != kLongestRun - 1) continue;
      network_.stops[var / 64] |= Network::bit_of(var);
    }
  }

  Network& network_;
  std::vector<Var> place_;
  std::size_t blocks_ = 0;
  Lists<Lit> exclusions_;
  Lists<Lit> counted_;
  std::vector<Word> slacks_;
  std::vector<Network::Automaton> automata_;
  Lists<Var> supports_;
  std::vector<Request> requests_;
};

}  // namespace

Network::Network(const Problem& problem, std::span<const Var> shown) {
  const NetworkCompiler compiler(*this, problem, shown);
}

}  // namespace bddstream::constraint

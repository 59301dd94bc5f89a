#include "libformats/circuit/unknowns.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "bddstream/stop.hpp"

namespace bddstream::circuit {
namespace {

/// Gives each net that an x feeds two conditions: where it may be 0, and where it may be 1.
class UnknownLogic {
 public:
  explicit UnknownLogic(Netlist& netlist) : netlist_(netlist) {
    const Literal always{netlist.add_constant(true)};
    for (const NetId net : netlist.unknowns()) may_be_[net] = {always, always};
  }

  void propagate_to(NetId net) {
    const auto is_fed = [&](Literal fanin) { return may_be_.contains(fanin.net); };
    if (std::ranges::none_of(netlist_[net].fanins, is_fed)) return;
    throw_if_stop_requested();
    const Net gate = netlist_[net];
    if (gate.kind == Kind::xor_gate) return propagate_to_parity(net, gate);
    const Cover cover = cover_of(gate);
    std::array conditions{may_fail(cover, 0), two_levels(cover, true)};
    if (gate.inverted) std::swap(conditions[0], conditions[1]);
    may_be_[net] = conditions;
  }

  std::optional<NetId> where_unknown(NetId net) {
    if (!may_be_.contains(net)) return std::nullopt;
    return netlist_.add_gate(Kind::and_gate, {may_be(false, {net}), may_be(true, {net})});
  }

 private:
  using Cover = std::vector<std::vector<Literal>>;

  /// Enough for a look-up table of six inputs. Each split can double a gate's logic.
  static constexpr unsigned kMostSplits = 6;

  Literal add(Kind kind, std::vector<Literal> fanins) {
    return fanins.size() == 1 ? fanins[0] : Literal{netlist_.add_gate(kind, std::move(fanins))};
  }

  [[nodiscard]] Literal may_be(bool value, Literal literal) const {
    const auto found = may_be_.find(literal.net);
    if (found == may_be_.end()) return value ? literal : ~literal;
    return found->second[value != literal.negated ? 1 : 0];
  }

  void propagate_to_parity(NetId net, const Net& gate) {
    std::vector<Literal> causes;
    for (const Literal fanin : gate.fanins) {
      if (const auto unknown = where_unknown(fanin.net)) causes.push_back({*unknown});
    }
    const Literal unknown = add(Kind::or_gate, std::move(causes));
    may_be_[net] = {add(Kind::or_gate, {{net, true}, unknown}),
                    add(Kind::or_gate, {{net}, unknown})};
  }

  /// An OR of nameless ANDs is one gate of the source: a cover or a multiplexer.
  [[nodiscard]] Cover cover_of(const Net& gate) const {
    if (gate.kind == Kind::and_gate) return {gate.fanins};
    Cover cover;
    for (const Literal fanin : gate.fanins) {
      const Net& term = netlist_[fanin.net];
      const bool is_cube = term.kind == Kind::and_gate && term.name.empty() &&
                           term.inverted == fanin.negated && !term.fanins.empty();
      cover.push_back(is_cube ? term.fanins : std::vector{fanin});
    }
    return cover;
  }

  /// Where some cube may hold, or where each one may fail.
  Literal two_levels(const Cover& cover, bool value) {
    std::vector<Literal> terms;
    for (std::vector<Literal> cube : cover) {
      for (Literal& literal : cube) literal = may_be(value, literal);
      terms.push_back(add(value ? Kind::and_gate : Kind::or_gate, std::move(cube)));
    }
    return add(value ? Kind::or_gate : Kind::and_gate, std::move(terms));
  }

  /// A net that may be x and that the cover reads both ways.
  [[nodiscard]] std::optional<NetId> binate_unknown(const Cover& cover) const {
    std::unordered_map<NetId, bool> signs;
    for (const std::vector<Literal>& cube : cover) {
      for (const auto [net, negated] : cube) {
        if (may_be_.contains(net) && signs.try_emplace(net, negated).first->second != negated) {
          return net;
        }
      }
    }
    return std::nullopt;
  }

  // That each cube may fail does not show that all may at once: a multiplexer between two ones is
  // 1 whatever selects. It does show it if no x is read both ways, so split on those that are.
  Literal may_fail(const Cover& cover, unsigned splits) {
    const std::optional<NetId> net = splits < kMostSplits ? binate_unknown(cover) : std::nullopt;
    if (!net) return two_levels(cover, false);
    std::vector<Literal> cases;
    for (const Literal holds : {Literal{*net}, Literal{*net, true}}) {
      Cover rest = cover;
      std::erase_if(rest, [&](const auto& cube) { return std::ranges::count(cube, ~holds) > 0; });
      for (std::vector<Literal>& cube : rest) std::erase(cube, holds);
      cases.push_back(add(Kind::and_gate, {may_be(true, holds), may_fail(rest, splits + 1)}));
    }
    return add(Kind::or_gate, std::move(cases));
  }

  Netlist& netlist_;
  std::unordered_map<NetId, std::array<Literal, 2>> may_be_;
};

}  // namespace

void add_unknown_conditions(Netlist& netlist, std::span<network::Value> values) {
  std::vector<NetId> roots;
  for (const network::Value& value : values) roots.push_back(value.net);
  const std::vector<bool> needed = fanin_cone(netlist, roots);
  if (std::ranges::none_of(netlist.unknowns(), [&](NetId net) { return needed[net]; })) return;
  UnknownLogic logic(netlist);
  for (NetId net = 0; net < needed.size(); ++net) {
    if (needed[net]) logic.propagate_to(net);
  }
  for (network::Value& value : values) value.dont_care = logic.where_unknown(value.net);
}

}  // namespace bddstream::circuit

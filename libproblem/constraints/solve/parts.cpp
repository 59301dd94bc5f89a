#include "libproblem/constraints/solve/parts.hpp"

#include <algorithm>
#include <cassert>
#include <string>

#include "bddstream/reader.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libproblem/constraints/search/write_solutions.hpp"

namespace bddstream::solve {

namespace {

/// For each variable, the first place that its part has in an order.
std::vector<Var> first_places(const detail::Lists<Var>& scopes, const std::vector<Var>& place) {
  std::vector<Var> leader = order::identity_order(place.size());
  const auto find = [&](Var at) {
    while (leader[at] != at) at = leader[at] = leader[leader[at]];
    return at;
  };
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    for (const Var var : scopes[i]) {
      const Var a = find(place[var]);
      const Var b = find(place[scopes[i][0]]);
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  std::vector<Var> firsts(place.size());
  std::ranges::transform(place, firsts.begin(), find);
  return firsts;
}

}  // namespace

order::Order separate_parts(const Problem& problem, order::Order order) {
  const std::vector<Var> firsts = first_places(problem.scopes(), order::places_in(order));
  std::ranges::stable_sort(order, {}, [&](Var var) { return firsts[var]; });
  return order;
}

void Part::reorder(const order::Order& order) {
  problem = solve::reorder(problem, order);
  const std::vector<Var> before = vars;
  std::ranges::transform(order, vars.begin(), [&](Var own) { return before[own]; });
}

void Part::build_by_search() {
  const auto unhidden = [](const Problem& of) {
    std::vector<Var> shown = order::identity_order(of.variables());
    std::erase_if(shown, [&](Var var) { return of.levels[var] == kHidden; });
    return shown;
  };
  const Problem searched = for_search(problem);
  const CompiledProblem compiled(searched, unhidden(searched));
  std::string stream;
  Output output = Output::to_string(stream);
  WriterOptions options;
  options.binary = true;
  Writer writer(output, {}, options);
  writer.finish(write_solutions(compiled, search_options(options.table, 1), writer));
  output.commit();
  Reader reader(Input::from_string(stream));
  sbdd::Manager manager(problem.variables());
  graph.emplace(sbdd::read(manager, reader, unhidden(problem)));
}

Parts::Parts(const Preprocessed& whole, Var least)
    : levels_(whole.problem.levels), aliases_(levels_.size(), [&](auto add) {
        for (const auto& [var, equals] : whole.aliases) {
          add(var_of(equals), literal(var, value_of(equals)));
        }
      }) {
  assert(whole.problem.functions.empty());
  const detail::Lists<Var> scopes = whole.problem.scopes();
  const std::vector<Var> firsts = first_places(scopes, order::identity_order(levels_.size()));
  std::vector<Var> sizes(firsts.size());
  for (const Var first : firsts) ++sizes[first];
  for (const Alias& alias : whole.aliases) sizes[alias.var] = 0;

  std::vector<std::size_t> indices(firsts.size());
  const auto part_of = [&](Var var) -> Part& {
    return sizes[firsts[var]] < least ? remainder : parts[indices[firsts[var]]];
  };
  std::vector<Lit> images(firsts.size());
  for (const Var var : separate_parts(whole.problem, order::identity_order(firsts.size()))) {
    if (sizes[firsts[var]] == 0) continue;
    indices[var] = parts.size();
    if (sizes[var] >= least) parts.emplace_back();
    Part& part = part_of(var);
    images[var] = literal(part.vars.size(), true);
    part.vars.push_back(var);
    part.problem.levels.push_back(levels_[var]);
  }
  for (std::size_t i = 0; i < scopes.size(); ++i) {
    Part& part = scopes[i].empty() ? remainder : part_of(scopes[i][0]);
    part.problem.add_image(whole.problem, i, images);
  }
}

Problem Parts::joined() const {
  return joined(joint_order(), false);
}

Problem Parts::joined_with_graphs() const {
  order::Order order = joint_order();
  std::ranges::stable_sort(order, {}, [&](Var var) { return levels_[var] == kHidden; });
  return with_functions(joined(order, true));
}

std::vector<double> Parts::levels_of(const Part& part) const {
  std::vector<double> levels;
  for (const Var var : part.vars) levels.push_back(static_cast<double>(1 + aliases_[var].size()));
  return levels;
}

order::Order Parts::joint_order() const {
  order::Order order;
  const auto append = [&](const Part& part) {
    for (const Var var : part.vars) {
      order.push_back(var);
      for (const Lit alias : aliases_[var]) order.push_back(var_of(alias));
    }
  };
  std::ranges::for_each(parts, append);
  append(remainder);
  return order;
}

Problem Parts::joined(const order::Order& order, bool with_graphs) const {
  assert(order.size() == levels_.size());
  const std::vector<Var> place = order::places_in(order);
  Problem result;
  for (const Var var : order) {
    result.levels.push_back(levels_[var]);
    for (const Lit alias : aliases_[var]) {
      result.add_parity(
          {literal(place[var], false), literal(place[var_of(alias)], value_of(alias))});
    }
  }
  sbdd::Bdd built = result.manager().constant(true);
  const auto add = [&](const Part& part) {
    std::vector<Var> vars = part.vars;
    for (Var& var : vars) var = place[var];
    if (with_graphs && part.graph) {
      built = part.graph->stacked_on(built, vars);
      return;
    }
    for (Var& var : vars) var = literal(var, true);
    for (std::size_t i = 0; i < part.problem.movable(); ++i)
      result.add_image(part.problem, i, vars);
  };
  std::for_each(parts.rbegin(), parts.rend(), add);
  add(remainder);
  if (!built.is_true()) result.functions.push_back(built);
  return result;
}

}  // namespace bddstream::solve

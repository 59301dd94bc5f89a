#include "libformats/open_psa/read.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/cardinality.hpp"
#include "bddstream/stop.hpp"
#include "libformats/open_psa/common_cause.hpp"
#include "libformats/open_psa/definitions.hpp"
#include "libformats/open_psa/limits.hpp"

namespace bddstream::open_psa {
namespace {

using network::Kind;
using network::Literal;
using Literals = std::vector<Literal>;

WideFloat widen(Real value) {
  int exponent = 0;
  const mpq_class mantissa(static_cast<double>(std::frexp(value, &exponent)));
  return WideFloat(exponent < 0 ? mpq_class(mantissa >> -exponent)
                                : mpq_class(mantissa << exponent));
}

class ModelBuilder {
 public:
  ModelBuilder(Definitions& definitions, const ReadOptions& options)
      : definitions_(definitions), options_(options) {}

  Model run() {
    for (Definition& definition : definitions_.all()) {
      if (definition.kind == "parameter")
        try_to_evaluate(definition, [&] { value_of(definition); });
      if (definition.element->tag == "define-basic-event" || definition.is_undeclared)
        add_basic_event(definition);
    }
    for (const Definitions::Group& group : definitions_.groups()) add_common_causes(group);
    for (auto& [member, causes] : causes_) member->literal = gate(Kind::or_gate, std::move(causes));
    for (Definition& definition : definitions_.all()) {
      if (definition.kind == "gate") literal_of(definition);
    }
    for (const Definition* top : options_.tops.empty() ? unused_gates() : named_gates()) {
      model_.netlist.add_output(top->name,
                                gate(Kind::and_gate, {top->literal.value_or(Literal{})}).net);
    }
    check_probabilities();
    return std::move(model_);
  }

 private:
  /// Works out what a definition comes to, which must not need the definition itself.
  template <class Compute>
  auto follow(Definition& definition, const Compute& compute) {
    check_stack();
    throw_if_stop_requested();
    if (std::exchange(definition.is_on_path, true)) throw cycle_through(definition);
    path_.push_back(&definition);
    definition.element->expect_children(1, 1);
    const auto result = compute(definition.element->children[0]);
    definition.is_on_path = false;
    path_.pop_back();
    return result;
  }

  [[nodiscard]] Error cycle_through(const Definition& start) const {
    constexpr std::size_t kMostShown = 8;
    std::string cycle;
    std::size_t length = 0;
    for (auto step = std::ranges::find(path_, &start); step != path_.end() && length <= kMostShown;
         ++step) {
      cycle += (length++ < kMostShown ? quote((*step)->name) : "...") + " -> ";
    }
    return start.element->error("a cycle of " + std::string(start.kind) + "s: " + cycle +
                                quote(start.name));
  }

  Variables variables_in(const std::string& scope) {
    return [this, &scope](const Element& reference) {
      if (reference.tag != "parameter") return mission_time(options_.mission_time, reference);
      return with_declared_unit(value_of(definitions_.resolve(reference, scope)), reference);
    };
  }

  Quantity value_of(Definition& parameter) {
    if (parameter.value) return *parameter.value;
    if (parameter.no_value) throw NoValue(*parameter.no_value);
    return parameter.value.emplace(follow(parameter, [&](const Element& expression) {
      return with_declared_unit(evaluate(expression, variables_in(parameter.scope)),
                                *parameter.element);
    }));
  }

  /// If the definition has no value, it keeps the reason, as do the parameters that led there.
  template <class Compute>
  void try_to_evaluate(Definition& definition, const Compute& compute) {
    try {
      compute();
    } catch (const NoValue& reason) {
      definition.no_value = reason;
      for (Definition* step : std::exchange(path_, {})) {
        step->no_value = reason;
        step->is_on_path = false;
      }
    }
  }

  Literal add_input(std::string name, Real probability) {
    throw_if_stop_requested();
    model_.chances.push_back({widen(1 - probability), widen(probability)});
    return {model_.netlist.add_input(std::move(name))};
  }

  void add_basic_event(Definition& event) {
    const Element& element = *event.element;
    element.expect_children(0, 1);
    if (model_.chances.size() == kMostEvents) {
      throw element.error(over_limit(kMostEvents, "basic events"));
    }
    Real probability = 0;
    if (element.children.empty()) {
      const char* lack = event.is_undeclared ? " is not defined" : " has no probability";
      event.no_value.emplace(element.error("the basic event " + quote(event.name) + lack));
    } else {
      try_to_evaluate(event, [&] {
        probability = evaluate_fraction(element.children[0], variables_in(event.scope),
                                        "the probability of " + quote(event.name));
      });
    }
    event.literal = add_input(event.name, probability);
  }

  /// Only the events below the top events matter.
  void check_probabilities() {
    std::vector<network::NetId> tops;
    for (const network::Port& top : model_.netlist.outputs()) tops.push_back(top.net);
    const std::vector<bool> in_cone = fanin_cone(model_.netlist, tops);
    for (const Definition& event : definitions_.all()) {
      if (!event.no_value || !event.literal || !in_cone[event.literal->net]) continue;
      if (options_.needs_probabilities) throw NoValue(*event.no_value);
      model_.notices.push_back(event.no_value->what() +
                               std::string("; no probabilities are given"));
      model_.has_probabilities = false;
      std::ranges::fill(model_.chances, Chance{WideFloat(0.5), WideFloat(0.5)});
      return;
    }
  }

  void add_common_causes(const Definitions::Group& group) {
    const std::size_t room = kMostEvents - model_.chances.size();
    const std::size_t first = causes_.size();
    const std::span<const Element> members = members_of(*group.element);
    for (std::size_t i = 0; i < members.size(); ++i)
      causes_.emplace_back(&definitions_.all()[group.first_member + i], Literals{});
    for (const CommonCause& cause :
         common_causes(*group.element, variables_in(group.scope), room)) {
      std::string name;
      for (const std::size_t member : cause.members)
        name += (name.empty() ? '[' : ' ') + causes_[first + member].first->name;
      const Literal event = add_input(name + ']', cause.probability);
      for (const std::size_t member : cause.members)
        causes_[first + member].second.push_back(event);
    }
  }

  Literal gate(Kind kind, Literals fanins) {
    return {model_.netlist.add_gate(kind, std::move(fanins))};
  }
  Literal constant(bool value) { return {model_.netlist.add_constant(value)}; }

  Literal literal_of(Definition& event) {
    if (event.literal) return *event.literal;
    const Element& element = *event.element;
    if (event.kind == "gate") {
      return event.literal.emplace(
          follow(event, [&](const Element& body) { return formula(body, event); }));
    }
    element.expect_children(0, 1);
    if (element.children.empty()) return event.literal.emplace(constant(false));
    const Element& state = element.children[0];
    if (state.tag != "constant") throw state.unsupported();
    return event.literal.emplace(constant(state.truth("value")));
  }

  static std::string_view tree_of(const Definition& definition) {
    return std::string_view(definition.scope).substr(0, definition.scope.find('.'));
  }

  Literal formula(const Element& element, const Definition& owner) {
    const std::string& tag = element.tag;
    if (tag == "constant") return constant(element.truth("value"));
    if (tag == "event" || tag == "gate" || tag == "basic-event" || tag == "house-event") {
      Definition& event = definitions_.resolve(element, owner.scope);
      event.is_used = true;
      if (tree_of(event) == tree_of(owner)) event.is_used_in_own_tree = true;
      return literal_of(event);
    }
    Literals arguments;
    for (const Element& child : element.children) arguments.push_back(formula(child, owner));
    return connect(element, std::move(arguments));
  }

  Literal connect(const Element& element, Literals arguments) {
    struct Connective {
      Kind kind;
      bool inverted;
      std::size_t arity = 0;  // Any, if 0.
    };
    static const std::map<std::string_view, Connective> kConnectives{
        {"and", {Kind::and_gate, false}},   {"nand", {Kind::and_gate, true}},
        {"not", {Kind::and_gate, true, 1}}, {"or", {Kind::or_gate, false}},
        {"nor", {Kind::or_gate, true}},     {"imply", {Kind::or_gate, false, 2}},
        {"xor", {Kind::xor_gate, false}},   {"iff", {Kind::xor_gate, false}}};
    if (element.tag == "atleast" || element.tag == "cardinality") return vote(element, arguments);
    const auto found = kConnectives.find(element.tag);
    if (found == kConnectives.end()) throw element.unsupported();
    const auto [kind, inverted, arity] = found->second;
    arity == 0 ? element.expect_children(1) : element.expect_children(arity, arity);
    if (element.tag == "imply") arguments[0] = ~arguments[0];
    // Each link of a chain of "iff" is an inverted "xor".
    const bool odd_links = element.tag == "iff" && arguments.size() % 2 == 0;
    return {gate(kind, std::move(arguments)).net, inverted != odd_links};
  }

  Literal vote(const Element& element, const Literals& arguments) {
    const std::uint64_t least = element.count("min");
    const std::uint64_t most =
        element.tag == "atleast" ? arguments.size()
                                 : std::min<std::uint64_t>(element.count("max"), arguments.size());
    if (least > most) {
      throw element.error("'min' is " + std::to_string(least) + ", but at most " +
                          std::to_string(most) + " of the arguments can hold");
    }
    return gate(Kind::and_gate,
                {at_least(least, arguments, element), ~at_least(most + 1, arguments, element)});
  }

  /// Each decision is an OR and an AND with no negation, which keeps a coherent tree coherent.
  Literal at_least(std::size_t least, const Literals& arguments, const Element& element) {
    if (least > arguments.size()) return constant(false);
    const std::size_t spare = arguments.size() - least;
    if ((voting_gates_ += 2 * least * (spare + 1)) > kMostVotingGates) {
      throw element.error("the model's votes pass the limit of " +
                          std::to_string(kMostVotingGates) + " gates");
    }
    const auto choose = [&](std::size_t i, Literal then, Literal otherwise) {
      throw_if_stop_requested();
      return gate(Kind::or_gate, {gate(Kind::and_gate, {arguments[i], then}), otherwise});
    };
    const Literal never = constant(false);
    return detail::cardinality(arguments.size(), least, SIZE_MAX, never, constant(true), choose);
  }

  /// Those that no gate at all uses come first.
  [[nodiscard]] std::vector<const Definition*> unused_gates() const {
    std::vector<const Definition*> gates;
    for (const Definition& definition : definitions_.all()) {
      if (definition.kind == "gate" && !definition.is_used_in_own_tree)
        gates.push_back(&definition);
    }
    std::ranges::stable_sort(gates, {}, &Definition::is_used);
    return gates;
  }

  [[nodiscard]] std::vector<const Definition*> named_gates() const {
    std::vector<const Definition*> gates;
    for (const std::string& name : options_.tops) {
      gates.push_back(definitions_.find_event(name));
      if (gates.back() == nullptr || gates.back()->kind != "gate")
        throw Error("--top: the model has no gate " + quote(name));
    }
    return gates;
  }

  Definitions& definitions_;
  const ReadOptions& options_;
  Model model_;
  std::vector<std::pair<Definition*, Literals>> causes_;  // Of each member of a group.
  std::vector<Definition*> path_;
  std::size_t voting_gates_ = 0;
};

}  // namespace

Model read_model(std::span<Input> files, const ReadOptions& options) {
  const Phase phase("reading the model");
  std::deque<Element> documents;
  Definitions definitions;
  const xml::Dialect dialect{.ignored = {"label", "attributes"}};  // Neither bears on an analysis.
  for (Input& file : files) definitions.add(documents.emplace_back(xml::parse(file, dialect)));
  definitions.declare_missing_events();
  Model model;
  run_on_deep_stack([&] { model = ModelBuilder(definitions, options).run(); });
  if (const Element* event_tree = definitions.event_tree();
      event_tree != nullptr && options.tops.empty()) {
    const std::string cause = "event trees are not analysed";
    if (model.netlist.outputs().empty())
      throw event_tree->error(cause + ", and the model has no gates");
    model.notices.emplace_back(event_tree->error(cause + ", only fault trees").what());
  }
  if (model.netlist.outputs().empty()) throw documents.at(0).error("the model has no gates");
  return model;
}

}  // namespace bddstream::open_psa

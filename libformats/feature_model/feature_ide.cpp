#include <span>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/feature_model/read.hpp"

namespace bddstream::feature_model {
namespace {

using network::Signal;
using xml::Element;

/// Adds the feature and all below it. The tag says what kind of group its children form.
Feature add_subtree(const Element& element, Model& model) {
  const bool is_choice = element.tag == "or" || element.tag == "alt";
  if (!is_choice && element.tag != "and" && element.tag != "feature") throw element.unsupported();
  const std::string name(element.text("name"));
  const Feature feature =
      at_line(*element.file, element.line, [&] { return model.features.add(name); });
  Group choice{.parent = feature, .least = 1, .most = element.tag == "alt" ? 1 : Group::kAny};
  for (const Element& child : element.children) {
    const Feature member = add_subtree(child, model);
    if (is_choice) {
      choice.members.push_back(member);
    } else {
      const bool mandatory = child.find("mandatory") && child.truth("mandatory");
      model.groups.push_back(
          {.parent = feature, .least = mandatory ? 1U : 0U, .members = {member}});
    }
  }
  if (!choice.members.empty()) model.groups.push_back(std::move(choice));
  return feature;
}

struct HowMany {
  Signal some;
  Signal several;
};

HowMany how_many(std::span<const Signal> operands, network::NetworkBuilder& gates) {
  const auto alone = [](Signal operand) { return HowMany{operand, Signal::constant(false)}; };
  return detail::fold_balanced(operands, alone, [&](HowMany left, HowMany right) {
    return HowMany{
        gates.disjoin(left.some, right.some),
        gates.disjoin({left.several, right.several, gates.conjoin(left.some, right.some)})};
  });
}

Signal rule_of(const Element& element, const Features& features, network::NetworkBuilder& gates) {
  throw_if_stop_requested();
  const auto operands = [&](std::size_t fewest, std::size_t most) {
    element.expect_children(fewest, most);
    std::vector<Signal> list;
    for (const Element& child : element.children) list.push_back(rule_of(child, features, gates));
    return list;
  };
  const std::string& tag = element.tag;
  if (tag == "conj") return gates.conjoin(operands(1, SIZE_MAX));
  if (tag == "disj") return gates.disjoin(operands(1, SIZE_MAX));
  if (tag == "not") return ~operands(1, 1)[0];
  if (tag == "atmost1") return ~how_many(operands(1, SIZE_MAX), gates).several;
  if (tag == "imp" || tag == "eq") {
    const std::vector<Signal> sides = operands(2, 2);
    return tag == "imp" ? gates.disjoin(~sides[0], sides[1])
                        : ~gates.exclusive_or(sides[0], sides[1]);
  }
  if (tag != "var") throw element.error(quote(tag) + " is not a Boolean operator of a rule");
  element.expect_children(0, 0);
  const std::string name(trim(element.text_content));
  if (const auto feature = features.find(name)) return Signal(*feature);
  throw element.error("the rule names " + quote(name) + ", which is not a feature");
}

}  // namespace

Model read_feature_ide(const Element& document) {
  Model model;
  std::vector<const Element*> rules;
  for (const Element& part : document.children) {
    if (part.tag == "struct") {
      if (model.features.size() > 0) throw part.error("a second 'struct'");
      part.expect_children(1, 1);
      add_subtree(part.children[0], model);
    } else if (part.tag == "constraints") {
      for (const Element& rule : part.children) rules.push_back(&rule);
    } else if (!is_listed(part.tag, "properties calculations comments featureOrder") &&
               !part.children.empty()) {
      throw part.unsupported();
    }
  }
  if (model.features.size() == 0) throw document.error("the model has no 'struct' of features");
  network::NetworkBuilder gates(model.features.size());
  std::vector<Signal> roots;
  for (const Element* rule : rules) {
    if (rule->tag != "rule") throw rule->unsupported();
    rule->expect_children(1, 1);
    roots.push_back(rule_of(rule->children[0], model.features, gates));
  }
  model.constraints = gates.finish(roots);
  return model;
}

}  // namespace bddstream::feature_model

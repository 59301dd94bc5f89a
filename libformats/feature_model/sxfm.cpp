#include <algorithm>
#include <unordered_map>

#include "bddstream/stop.hpp"
#include "bddstream/text.hpp"
#include "libformats/feature_model/indentation.hpp"
#include "libformats/feature_model/read.hpp"

namespace bddstream::feature_model {
namespace {

using network::Signal;

/// Calls `read` with each line of the element's text that is not blank, and adds the position to
/// its errors.
template <class Read>
void for_each_line(const xml::Element& element, Read read) {
  std::string_view text = element.text_content;
  for (std::uint64_t number = element.line; !text.empty(); ++number) {
    throw_if_stop_requested();
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!trim(line).empty()) at_line(*element.file, number, [&] { read(line); });
  }
}

/// A line of the tree, such as `:o Home page (home)` or `:g (menu) [1,*]`.
struct TreeLine {
  char kind;  ///< Root, mandatory, optional or group by its letter; a space for a group's member.
  std::string_view name;
  std::string_view id;  ///< What constraints call it: the name, unless one follows in brackets.

  explicit TreeLine(std::string_view line) {
    const std::string mark = to_lower(take_word(line));
    kind = mark.size() == 1 ? ' ' : mark[1];
    if (mark[0] != ':' || mark.size() > 2 || std::string_view(" rmog").find(kind) > 4) {
      throw Error("expected ':r', ':m', ':o', ':g' or ':', found " + quote(mark));
    }
    name = id = trim(line);
    const std::size_t open = name.rfind('(');
    if (!name.ends_with(')') || open == std::string_view::npos) return;
    id = trim(name.substr(open + 1, name.size() - open - 2));
    name = open == 0 ? id : trim(name.substr(0, open));
  }
};

/// The cardinality, such as `[1,*]`, that ends a group's line.
Group group_of(std::string_view line, Feature parent) {
  const std::size_t open = line.rfind('[');
  const std::size_t comma = line.find(',', open);
  const std::size_t close = line.find(']', comma);
  if (close != std::string_view::npos) {
    const std::string_view upper = trim(line.substr(comma + 1, close - comma - 1));
    const auto least = parse_unsigned(trim(line.substr(open + 1, comma - open - 1)));
    const auto most = upper == "*" ? Group::kAny : parse_unsigned(upper);
    if (least && most && *least <= *most) return {parent, *least, *most};
  }
  throw Error("a group needs a cardinality such as [1,1] or [1,*], with the lower bound first");
}

class SxfmReader {
 public:
  void read_tree(const xml::Element& tree) {
    for_each_line(tree, [&](std::string_view line) {
      if (const TreeLine parsed(line); parsed.kind != 'g') ++uses_[std::string(parsed.name)];
    });
    for_each_line(tree, [&](std::string_view line) { read_tree_line(line); });
    if (model_.features.size() == 0) throw tree.error("the tree has no root ':r'");
  }

  Model finish(std::span<const xml::Element* const> constraints) && {
    network::NetworkBuilder gates(model_.features.size());
    std::vector<Signal> roots;
    for (const xml::Element* element : constraints) {
      for_each_line(*element, [&](auto line) { roots.push_back(gates.disjoin(clause_of(line))); });
    }
    model_.constraints = gates.finish(roots);
    return std::move(model_);
  }

 private:
  /// A line above the present one, of which it is a descendant.
  struct Ancestor {
    bool is_group;
    std::size_t index;  ///< In Model::groups, or else the feature.
  };

  void read_tree_line(std::string_view line) {
    const TreeLine parsed(line);
    path_.resize(indentation_.depth_of(line));
    if ((parsed.kind == 'r') != path_.empty() || (path_.empty() && model_.features.size() > 0)) {
      throw Error("a tree has one root ':r', and all other lines are indented below it");
    }
    // Some files mark a group's members ':m' or ':o'. The group's cardinality alone decides.
    const bool is_member = !path_.empty() && path_.back().is_group;
    if (parsed.kind == ' ' && !is_member)
      throw Error("a member ':' belongs just below a group ':g'");
    if (parsed.kind == 'g' && is_member) throw Error("a group ':g' belongs just below a feature");
    const std::size_t above = path_.empty() ? 0 : path_.back().index;
    if (parsed.kind == 'g') {
      path_.push_back({true, model_.groups.size()});
      return model_.groups.push_back(group_of(line, above));
    }
    const Feature feature = add_feature(parsed);
    path_.push_back({false, feature});
    if (is_member) {
      model_.groups[above].members.push_back(feature);
    } else if (parsed.kind != 'r') {
      model_.groups.push_back({Feature(above), parsed.kind == 'm' ? 1U : 0U, 1, {feature}});
    }
  }

  /// Names may repeat in SXFM. Such a feature goes by its id, with a number if that repeats too.
  Feature add_feature(const TreeLine& line) {
    const std::string name(line.name);
    const std::string id(line.id);
    std::string chosen = uses_[name] == 1 ? name : id;
    while (model_.features.find(chosen) || (chosen != name && uses_.contains(chosen))) {
      chosen = id + '_' + std::to_string(++repeats_[id] + 1);
    }
    const Feature feature = model_.features.add(chosen);
    by_id_.emplace(id, feature);
    return feature;
  }

  /// A line such as `c7: ~a or b`.
  [[nodiscard]] std::vector<Signal> clause_of(std::string_view line) const {
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) throw Error("expected 'LABEL: ~a or b'");
    std::vector<std::string> literals(1);
    for (const std::string_view word : split_words(line.substr(colon + 1))) {
      if (to_lower(word) == "or") {
        literals.emplace_back();
      } else {
        literals.back().append(literals.back().empty() ? "" : " ").append(word);
      }
    }
    std::vector<Signal> clause;
    for (const std::string_view literal : literals) {
      const bool negated = literal.starts_with('~');
      clause.emplace_back(feature_with(std::string(trim(literal.substr(negated ? 1 : 0)))),
                          negated);
    }
    return clause;
  }

  [[nodiscard]] Feature feature_with(const std::string& id) const {
    if (by_id_.count(id) > 1) throw Error(quote(id) + " is the id of several features");
    if (const auto found = by_id_.find(id); found != by_id_.end()) return found->second;
    throw Error("the constraint names " + quote(id) + ", which is not a feature's id");
  }

  Model model_;
  Indentation indentation_;
  std::vector<Ancestor> path_;
  std::unordered_map<std::string, std::size_t> uses_;  // Of each name.
  std::unordered_map<std::string, std::size_t> repeats_;
  std::unordered_multimap<std::string, Feature> by_id_;
};

}  // namespace

Model read_sxfm(const xml::Element& document) {
  const xml::Element* tree = nullptr;
  std::vector<const xml::Element*> constraints;
  for (const xml::Element& part : document.children) {
    if (part.tag == "meta") continue;
    part.expect_children(0, 0);
    if (part.tag == "constraints") {
      constraints.push_back(&part);
    } else if (part.tag == "feature_tree" && tree == nullptr) {
      tree = &part;
    } else {
      throw part.unsupported();
    }
  }
  if (tree == nullptr) throw document.error("the model has no 'feature_tree'");
  SxfmReader reader;
  reader.read_tree(*tree);
  return std::move(reader).finish(constraints);
}

}  // namespace bddstream::feature_model

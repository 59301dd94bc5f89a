#include "libformats/open_psa/definitions.hpp"

#include "bddstream/stop.hpp"
#include "libformats/open_psa/common_cause.hpp"
#include "libformats/open_psa/limits.hpp"

namespace bddstream::open_psa {
namespace {

bool has_private_role(const Element& element, bool inherited) {
  const std::string_view role = element.find("role").value_or(inherited ? "private" : "public");
  if (role == "private" || role == "public") return role == "private";
  throw element.error("a role is public or private, not " + quote(role));
}

std::string path_of(const Element& element, const std::string& scope) {
  std::string path = scope + std::string(element.text("name"));
  if (path.size() <= kLongestText) return path;
  throw element.error("the name and its path pass the limit of " + std::to_string(kLongestText) +
                      " bytes");
}

/// Event trees read the gates of fault trees, but do not change their probabilities.
bool belongs_to_event_trees(std::string_view tag) {
  return tag == "define-event-tree" || tag == "define-rule" ||
         tag.starts_with("define-initiating-event") || tag.starts_with("define-consequence");
}

std::string_view kind_of_reference(const Element& reference) {
  return reference.tag == "event" ? reference.find("type").value_or("event") : reference.tag;
}

}  // namespace

void Definitions::add(const Element& root) {
  if (root.tag != "opsa-mef" && root.tag != "open-psa") {  // XFTA writes the second.
    throw root.error("an Open-PSA model starts with 'opsa-mef' or 'open-psa', not with " +
                     quote(root.tag));
  }
  add_contents(root, "", false);
}

void Definitions::add_contents(const Element& container, const std::string& scope,
                               bool is_private) {
  for (const Element& item : container.children) {
    throw_if_stop_requested();
    const std::string_view tag = item.tag;
    if (tag == "model-data") {
      add_contents(item, scope, is_private);
    } else if (tag == "define-fault-tree" || tag == "define-component") {
      add_contents(item, path_of(item, scope) + '.', has_private_role(item, is_private));
    } else if (tag == "define-gate" || tag == "define-basic-event" || tag == "define-house-event" ||
               tag == "define-parameter") {
      define(item, tag.substr(tag.find('-') + 1), scope, has_private_role(item, is_private));
    } else if (tag == "define-CCF-group") {
      groups_.push_back({&item, scope, all_.size()});
      for (const Element& member : members_of(item)) {
        if (member.tag != "basic-event") throw member.unsupported();
        define(member, member.tag, scope, has_private_role(item, is_private));
      }
    } else if (belongs_to_event_trees(tag)) {
      if (event_tree_ == nullptr) event_tree_ = &item;
    } else {
      throw item.unsupported();
    }
  }
}

void Definitions::define(const Element& element, std::string_view kind, const std::string& scope,
                         bool is_private) {
  const std::string path = path_of(element, scope);
  Definition& added = all_.emplace_back(
      Definition{&element, kind, scope, is_private ? path : path.substr(scope.size())});
  Names& names = kind == "parameter" ? parameters_ : events_;
  const Definition* first = names.by_path.emplace(path, &added).first->second;
  if (first == &added && !is_private)
    first = names.by_name.emplace(added.name, &added).first->second;
  if (first == &added) return;
  throw element.error(quote(added.name) + " is defined twice, first at " + *first->element->file +
                      ':' + std::to_string(first->element->line));
}

void Definitions::declare_missing_events() {
  const std::size_t defined = all_.size();
  for (std::size_t i = 0; i < defined; ++i) {
    if (all_[i].kind == "gate") declare_missing_events(*all_[i].element, all_[i].scope);
  }
}

// An `event` with no type stays an error: it may be a gate or a house event of a missing file.
void Definitions::declare_missing_events(const Element& formula, const std::string& scope) {
  throw_if_stop_requested();
  if (kind_of_reference(formula) == "basic-event" &&
      events_.find(std::string(formula.text("name")), scope) == nullptr) {
    define(formula, "basic-event", "", false);
    all_.back().is_undeclared = true;
  }
  for (const Element& argument : formula.children) declare_missing_events(argument, scope);
}

Definition* Definitions::Names::find(const std::string& name, const std::string& scope) const {
  if (const auto local = by_path.find(scope + name); local != by_path.end()) return local->second;
  if (const auto global = by_name.find(name); global != by_name.end()) return global->second;
  const auto whole = by_path.find(name);
  return whole != by_path.end() ? whole->second : nullptr;
}

Definition& Definitions::resolve(const Element& reference, const std::string& scope) {
  reference.expect_children(0, 0);
  const std::string name(reference.text("name"));
  const std::string kind(kind_of_reference(reference));
  Definition* found = (kind == "parameter" ? parameters_ : events_).find(name, scope);
  if (found == nullptr)
    throw reference.error("the " + kind + ' ' + quote(name) + " is not defined");
  if (kind == found->kind || kind == "event") return *found;
  throw reference.error(quote(name) + " is a " + std::string(found->kind) + ", not a " + kind);
}

}  // namespace bddstream::open_psa

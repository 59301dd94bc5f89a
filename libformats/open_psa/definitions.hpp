#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "libformats/open_psa/expression.hpp"
#include "libnetwork/netlist.hpp"

namespace bddstream::open_psa {

/// A gate, an event or a parameter. A member of a common-cause group is a basic event.
struct Definition {
  const Element* element;
  std::string_view kind;  ///< The tag of a reference to it.
  /// The fault tree and the components that it is in, each with a point after it.
  std::string scope;
  std::string name;  ///< With the scope in front, if it is private.

  /// What it comes to, once that is known.
  std::optional<network::Literal> literal = {};
  std::optional<Quantity> value = {};
  std::optional<NoValue> no_value = {};  ///< Why it has none, for when a top event needs it.

  bool is_undeclared = false;  ///< Then `element` is the first reference to it.
  bool is_on_path = false;     ///< It is being worked out.
  bool is_used = false;
  bool is_used_in_own_tree = false;
};

/// All that a model's files define, by name.
class Definitions {
 public:
  struct Group {
    const Element* element;
    std::string scope;
    std::size_t first_member;  ///< In all().
  };

  /// The document must outlive this.
  void add(const Element& root);

  /// Defines the basic events that gates use and no file declares, as the standard allows.
  void declare_missing_events();

  /// What an `event`, `gate`, `parameter` or the like stands for, within `scope`.
  Definition& resolve(const Element& reference, const std::string& scope);
  [[nodiscard]] Definition* find_event(const std::string& name) const {
    return events_.find(name, "");
  }

  std::deque<Definition>& all() { return all_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  /// The first element that was ignored because it belongs to an event tree, if any.
  [[nodiscard]] const Element* event_tree() const { return event_tree_; }

 private:
  struct Names {
    std::unordered_map<std::string, Definition*> by_name;  ///< The public ones.
    std::unordered_map<std::string, Definition*> by_path;

    [[nodiscard]] Definition* find(const std::string& name, const std::string& scope) const;
  };

  void add_contents(const Element& container, const std::string& scope, bool is_private);
  void declare_missing_events(const Element& formula, const std::string& scope);
  void define(const Element& element, std::string_view kind, const std::string& scope,
              bool is_private);

  std::deque<Definition> all_;
  std::vector<Group> groups_;
  const Element* event_tree_ = nullptr;
  Names events_;
  Names parameters_;
};

}  // namespace bddstream::open_psa

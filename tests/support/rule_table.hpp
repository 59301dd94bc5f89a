#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <optional>
#include <vector>

namespace bddstream::model {

/// Steps 2 to 5 of the writing rule, by the plainest means. A node is known by its table of values.
template <class Values>
class RuleTable {
 public:
  RuleTable(std::uint64_t max_id, Values zero) : max_id_(max_id), ids_{{std::move(zero), 0}} {}

  [[nodiscard]] std::optional<std::uint64_t> find(const Values& values) const {
    const auto found = ids_.find(values);
    return found == ids_.end() ? std::nullopt : std::optional(found->second);
  }

  /// It changes whenever the ID is given away.
  [[nodiscard]] std::uint64_t birth_of(std::uint64_t id) const { return nodes_[id].birth; }

  std::optional<std::uint64_t> save(const Values& values, std::uint64_t low, std::uint64_t high) {
    for (const std::uint64_t child : {low, high}) {
      ++nodes_[child].parents;
      orphans_.remove(child);
    }
    std::uint64_t id = nodes_.size();
    if (id <= max_id_) {
      nodes_.emplace_back();
    } else if (orphans_.empty()) {
      release(low, high);
      return std::nullopt;
    } else {
      id = orphans_.front();
      orphans_.pop_front();
      ids_.erase(nodes_[id].values);
      release(nodes_[id].low, nodes_[id].high);
    }
    nodes_[id] = {values, low, high, ++births_};
    ids_[values] = id;
    orphans_.push_back(id);
    return id;
  }

 private:
  struct Node {
    Values values;
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    std::uint64_t birth = 0;
    int parents = 0;
  };

  void release(std::uint64_t low, std::uint64_t high) {
    for (const std::uint64_t child : {low, high}) {
      if (--nodes_[child].parents == 0 && child != 0) orphans_.push_back(child);
    }
  }

  std::uint64_t max_id_;
  std::vector<Node> nodes_{1};
  std::map<Values, std::uint64_t> ids_;
  std::list<std::uint64_t> orphans_;
  std::uint64_t births_ = 0;
};

}  // namespace bddstream::model

#pragma once

#include <map>
#include <optional>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream::detail {

/// The values that a question takes as given, by level.
class Given {
 public:
  Given() = default;
  explicit Given(const std::map<Level, bool>& values) : size_(values.size()) {
    if (!values.empty()) by_level_.resize(values.rbegin()->first);
    for (const auto& [level, value] : values) by_level_[level - 1] = value;
  }

  [[nodiscard]] std::optional<bool> operator[](Level level) const {
    return level <= deepest() ? by_level_[level - 1] : std::nullopt;
  }
  [[nodiscard]] bool allows(Level level, bool value) const { return (*this)[level] != !value; }

  [[nodiscard]] Level size() const { return size_; }
  [[nodiscard]] Level deepest() const { return by_level_.size(); }

 private:
  std::vector<std::optional<bool>> by_level_;
  Level size_ = 0;
};

}  // namespace bddstream::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bddstream/error.hpp"
#include "bddstream/input.hpp"

namespace bddstream::xml {

inline constexpr std::size_t kMostElements = 50'000'000;
inline constexpr std::size_t kLongestValue = 4096;

struct Element {
  std::string tag;
  const std::string* file = nullptr;  ///< The Input's name.
  std::uint64_t line = 0;
  std::vector<std::pair<std::string, std::string>> attributes = {};  ///< With values trimmed.
  std::vector<Element> children = {};
  std::string text_content = {};  ///< The text directly inside it, white space included.

  [[nodiscard]] Error error(const std::string& cause) const;
  [[nodiscard]] Error unsupported() const;
  [[nodiscard]] std::optional<std::string_view> find(std::string_view attribute) const;

  // These throw unless the element has what they ask for.
  [[nodiscard]] std::string_view text(std::string_view attribute) const;
  [[nodiscard]] std::uint64_t count(std::string_view attribute) const;
  [[nodiscard]] bool truth(std::string_view attribute) const;
  void expect_children(std::size_t fewest, std::size_t most = SIZE_MAX) const;
};

/// What a format wants of the parser.
struct Dialect {
  std::vector<std::string_view> ignored = {};  ///< Elements that are left out with all they hold.
  bool has_text = false;                       ///< If not, text outside those is an error.
  std::size_t deepest = 1000;                  ///< The limit on nesting.
};

/// The root of a document, in UTF-8 whatever encoding it declares. No other file is ever opened.
Element parse(Input& input, const Dialect& dialect);

}  // namespace bddstream::xml

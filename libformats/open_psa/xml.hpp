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

namespace bddstream::open_psa {

struct Element {
  std::string tag;
  const std::string* file = nullptr;  ///< The Input's name.
  std::uint64_t line = 0;
  std::vector<std::pair<std::string, std::string>> attributes = {};  ///< With values trimmed.
  std::vector<Element> children = {};

  [[nodiscard]] Error error(const std::string& cause) const;
  [[nodiscard]] Error unsupported() const;
  [[nodiscard]] std::optional<std::string_view> find(std::string_view attribute) const;

  // These throw unless the element has what they ask for.
  [[nodiscard]] std::string_view text(std::string_view attribute) const;
  [[nodiscard]] std::uint64_t count(std::string_view attribute) const;
  [[nodiscard]] bool truth(std::string_view attribute) const;
  void expect_children(std::size_t fewest, std::size_t most = SIZE_MAX) const;
};

/// The root of a document, without its labels and user attributes, which have no meaning for an
/// analysis. No other file is ever opened.
Element parse_xml(Input& input);

}  // namespace bddstream::open_psa

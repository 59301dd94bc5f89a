#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "bddstream/text.hpp"
#include "libformats/convert/diagram.hpp"
#include "tools/common/command.hpp"

// What bddconv does with its functions, whichever kind they are. A Root has a `name`.
namespace bddstream::tools {

/// Names the roots from `first` on, which came from one file, after it unless they have names.
template <class Root>
void name_after_file(std::vector<Root>& roots, std::size_t first, const std::string& stem) {
  for (std::size_t i = first; i < roots.size(); ++i) {
    if (!roots[i].name.empty()) continue;
    roots[i].name = roots.size() == first + 1 ? stem : stem + '_' + std::to_string(i - first + 1);
  }
}

template <class Root>
void apply_names(const Invocation& call, std::vector<Root>& roots) {
  const auto names = call.texts("name");
  if (std::max(names.size(), call.texts("dont-care").size()) > roots.size()) {
    throw UsageError("--name or --dont-care is given more often than there are functions");
  }
  for (std::size_t i = 0; i < names.size(); ++i) roots[i].name = names[i];
}

template <class Root>
void keep_only_root(std::vector<Root>& roots, const std::string& wanted) {
  std::size_t position = std::ranges::find(roots, wanted, &Root::name) - roots.begin();
  if (position == roots.size()) position = parse_unsigned(wanted).value_or(0) - 1;
  if (position >= roots.size()) {
    throw Error("none of the " + std::to_string(roots.size()) + " functions is " + quote(wanted) +
                "; --list shows them");
  }
  std::swap(roots.front(), roots[position]);
  roots.erase(roots.begin() + 1, roots.end());
}

inline void expect_one_root(std::size_t roots, const std::string& holder) {
  if (roots <= 1) return;
  throw Error(holder + " holds one function, and there are " + std::to_string(roots) +
              "; pick one with --root, and see them with --list");
}

template <class Root>
void list_roots(const std::vector<Root>& roots, const convert::TextSink& out) {
  std::size_t position = 0;
  for (const Root& root : roots) out(std::to_string(++position) + '\t' + root.name + '\n');
}

}  // namespace bddstream::tools

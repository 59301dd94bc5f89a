#include "titles.hpp"

#include <string>
#include <vector>

#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

/// In lower case. "Weight0" has the words "weight" and "0".
std::vector<std::string> words_of_title(std::string_view title) {
  std::string spaced;
  for (const char c : to_lower(title)) {
    if (!spaced.empty() && is_digit(c) != is_digit(spaced.back())) spaced += ' ';
    spaced += is_digit(c) || (c >= 'a' && c <= 'z') ? c : ' ';
  }
  const std::vector<std::string_view> words = split_words(spaced);
  return {words.begin(), words.end()};
}

/// Removes the words that are in `list`, and returns whether there were any.
bool take_listed(std::vector<std::string>& words, std::string_view list) {
  return std::erase_if(words, [&](const auto& word) { return is_listed(word, list); }) > 0;
}

}  // namespace

// A word such as "on" or "0" names a value only if the title says nothing else but "cost if".
ColumnRole role_of_title(std::string_view title, bool costs) {
  std::vector<std::string> words = words_of_title(title);
  const bool amount =
      take_listed(words, costs ? "cost costs price c" : "weight weights probability prob p w");
  const bool zero = take_listed(words, "0 zero false off neg negative absent");
  const bool one = take_listed(words, "1 one true on pos positive present");
  const bool negated = take_listed(words, "not no non un without unless else otherwise");
  take_listed(words, "if when of for is at value literal lit x");
  if (words.empty() && !negated && zero != one)
    return zero ? ColumnRole::for_zero : ColumnRole::for_one;
  if (zero || negated) return ColumnRole::unclear;
  return amount ? ColumnRole::amount : ColumnRole::other;
}

bool titles_variables(std::string_view title) {
  std::vector<std::string> words = words_of_title(title);
  return take_listed(words, "name variable var literal feature");
}

}  // namespace bddstream::detail

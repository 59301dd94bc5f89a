#include "bddstream/detail/name_range.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"

namespace bddstream::detail {
namespace {

/// A name split around its last number, as in `a[`, 7, `]`.
struct NumberedName {
  std::string_view prefix;
  std::uint64_t number;
  std::size_t width;
  std::string_view suffix;
};

std::optional<NumberedName> split_at_number(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t end = name.find_last_of(kDigits) + 1;
  if (end == 0) return std::nullopt;
  const std::size_t start = name.find_last_not_of(kDigits, end - 1) + 1;
  const auto number = parse_unsigned(name.substr(start, end - start));
  if (!number) return std::nullopt;
  const std::size_t width = name[start] == '0' ? end - start : 0;
  return NumberedName{name.substr(0, start), *number, width, name.substr(end)};
}

}  // namespace

NameRange::NameRange(std::string_view first, std::string_view last, std::uint64_t most) {
  const auto from = split_at_number(first);
  const auto to = split_at_number(last);
  if (!from || !to || from->prefix != to->prefix || from->suffix != to->suffix) {
    throw Error("the ends of a range must differ only in their last number, as in x1..x9");
  }
  rising_ = from->number <= to->number;
  const std::uint64_t steps = rising_ ? to->number - from->number : from->number - to->number;
  if (steps >= most) throw Error("a range holds at most " + std::to_string(most) + " variables");
  prefix_ = from->prefix;
  suffix_ = from->suffix;
  first_ = from->number;
  size_ = steps + 1;
  width_ = std::max(from->width, to->width);
}

std::string NameRange::operator[](std::uint64_t index) const {
  std::string digits = std::to_string(rising_ ? first_ + index : first_ - index);
  if (digits.size() < width_) digits.insert(0, width_ - digits.size(), '0');
  return prefix_ + digits + suffix_;
}

}  // namespace bddstream::detail

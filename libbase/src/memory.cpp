#include "bddstream/memory.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "bddstream/error.hpp"
#include "bddstream/text.hpp"
#include "context_state.hpp"
#include "tuning.hpp"

namespace bddstream {
namespace {

using Kind = detail::MemoryAccount::Kind;

detail::MemoryAccount& current_budget() {
  return detail::ContextState::current().memory;
}

/// The power of 1024 that a lower-case unit stands for.
std::optional<int> unit_power(std::string_view unit) {
  if (unit.empty() || unit == "b") return 0;
  const std::size_t place = std::string_view("kmgt").find(unit.front());
  const std::string_view rest = unit.substr(1);
  if (place == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) return {};
  return static_cast<int>(place) + 1;
}

}  // namespace

void budget::set_limit(std::size_t bytes) {
  current_budget().set_bounds(bytes, bytes, /*is_cap=*/bytes != kUnlimited);
}

void budget::set_default(std::size_t wanted) {
  const std::size_t ceiling = std::max(share::kCeiling.bytes(), tuning::kSmallestBudget);
  wanted = std::max({wanted, share::kDefaultBudget.bytes(), tuning::kSmallestBudget});
  current_budget().set_bounds(std::min(wanted, ceiling), ceiling, /*is_cap=*/false);
}

bool budget::is_cap() {
  return current_budget().is_cap();
}

std::size_t budget::limit() {
  return current_budget().limit();
}

std::size_t budget::used() {
  return current_budget().used();
}

std::size_t budget::available() {
  const detail::MemoryAccount& account = current_budget();
  const std::size_t bound = account.bound(Kind::spillable);
  return bound - std::min(bound, account.used());
}

void budget::charge(std::size_t bytes) {
  if (!current_budget().take(bytes, Kind::pinned)) throw OverBudget{};
}

void budget::release(std::size_t bytes) noexcept {
  current_budget().give_back(bytes, Kind::pinned);
}

void budget::Reservation::grow(std::size_t bytes) {
  if (bytes <= bytes_) return;
  if (bytes_ == 0) context_ = detail::ContextState::current().share();
  if (!context_->memory.take(bytes - bytes_, Kind::spillable)) throw OverBudget{};
  bytes_ = bytes;
}

void budget::Reservation::shrink(std::size_t bytes) noexcept {
  if (bytes >= bytes_) return;
  context_->memory.give_back(std::exchange(bytes_, bytes) - bytes, Kind::spillable);
}

std::uint64_t parse_size(std::string_view text) {
  double number = -1;
  const char* end = text.data() + text.size();
  const char* unit = std::from_chars(text.data(), end, number, std::chars_format::fixed).ptr;
  const auto power = unit_power(to_lower(trim({unit, end})));
  const double bytes = power ? std::ldexp(number, 10 * *power) : -1;
  if (bytes >= 0 && bytes < 0x1p62) return static_cast<std::uint64_t>(bytes);
  throw Error(quote(text) + " is not a size such as 4096, 64M or 2G");
}

std::string format_size(std::uint64_t bytes) {
  for (const char* unit : {"", "K", "M", "G"}) {
    if (bytes < 10'000 && (bytes % 1024 != 0 || bytes == 0)) return std::to_string(bytes) + unit;
    bytes = (bytes + 1023) / 1024;
  }
  return std::to_string(bytes) + "T";
}

}  // namespace bddstream

#include "libproblem/graphs/number_set.hpp"

namespace bddstream::graphs {

void NumberSet::add(std::uint32_t least, std::uint32_t most) {
  if (least > most) return;
  const auto first = std::ranges::partition_point(
      ranges_, [&](Range range) { return range.most + std::uint64_t{1} < least; });
  auto last = first;
  for (; last != ranges_.end() && last->least <= most + std::uint64_t{1}; ++last) {
    least = std::min(least, last->least);
    most = std::max(most, last->most);
  }
  ranges_.insert(ranges_.erase(first, last), {least, most});
}

NumberSet NumberSet::operator&(const NumberSet& other) const {
  NumberSet both = none();
  for (const Range ours : ranges_) {
    for (const Range theirs : other.ranges_) {
      both.add(std::max(ours.least, theirs.least), std::min(ours.most, theirs.most));
    }
  }
  return both;
}

}  // namespace bddstream::graphs

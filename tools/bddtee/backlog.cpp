#include "tools/bddtee/backlog.hpp"

#include <algorithm>

namespace bddstream::tools {
namespace {

/// How many of `count` bytes from `offset` lie before the ring wraps.
std::size_t before_wrap(std::uint64_t offset, std::uint64_t count) {
  return std::min<std::uint64_t>(count, Backlog::kMemoryBytes - offset % Backlog::kMemoryBytes);
}

std::uint64_t first_in_ring(std::uint64_t end) {
  return end - std::min<std::uint64_t>(end, Backlog::kMemoryBytes);
}

}  // namespace

void Backlog::append(std::string_view bytes, std::uint64_t oldest_wanted) {
  std::erase_if(spools_, [&](const Spool& old) { return old.end <= oldest_wanted; });
  spool(std::max(oldest_wanted, first_in_ring(end_)), first_in_ring(end_ + bytes.size()));
  while (!bytes.empty()) {
    const auto count = bytes.copy(&ring_[end_ % kMemoryBytes], before_wrap(end_, bytes.size()));
    bytes.remove_prefix(count);
    end_ += count;
  }
}

void Backlog::spool(std::uint64_t from, std::uint64_t to) {
  if (from >= to) return;
  if (spools_.size() < 2) spools_.push_back({TempFile(), from, from});
  for (Spool& last = spools_.back(); last.end < to;) {
    const std::size_t count = before_wrap(last.end, to - last.end);
    last.file.write_at(last.end - last.start, {&ring_[last.end % kMemoryBytes], count});
    last.end += count;
  }
}

std::size_t Backlog::read(std::uint64_t offset, std::span<char> buffer) const {
  for (const Spool& old : spools_) {
    if (offset >= old.end) continue;
    const std::size_t count = std::min<std::uint64_t>(buffer.size(), old.end - offset);
    old.file.read_at(offset - old.start, buffer.first(count));
    return count;
  }
  const std::size_t count = std::min(buffer.size(), before_wrap(offset, end_ - offset));
  std::copy_n(&ring_[offset % kMemoryBytes], count, buffer.data());
  return count;
}

}  // namespace bddstream::tools

#include "bddstream/writer_options.hpp"

#include <algorithm>

#include "bddstream/detail/node_table.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/reader.hpp"

namespace bddstream {
namespace {

// These numbers decide which bytes a given --memory produces, so they stay as they are.

/// The program, its stack, and its buffers. Below it, tables still get a 32nd of the cap.
constexpr std::uint64_t kFixedMemory = std::uint64_t{7} << 20;

/// An eighth is left for the operation cache and for spools.
constexpr std::uint64_t kTableEighths = 7;

constexpr std::uint64_t kStageBytesPerId = 88;
static_assert(kStageBytesPerId >= detail::NodeTable::kBytesPerId + 3 * Reader::kBytesPerId);

constexpr std::uint64_t kWriterBuffers = std::uint64_t{128} << 10;

}  // namespace

std::uint64_t table_for_memory(std::uint64_t bytes) {
  const std::uint64_t for_tables = std::max(bytes - std::min(bytes, kFixedMemory), bytes / 32);
  return std::min<std::uint64_t>(for_tables / 8 * kTableEighths / kStageBytesPerId,
                                 detail::kLargestId);
}

std::uint64_t memory_for_table(std::uint64_t table) {
  table = std::min<std::uint64_t>(table, detail::kLargestId);
  return kFixedMemory + (table * kStageBytesPerId + kTableEighths - 1) / kTableEighths * 8;
}

std::uint64_t writer_memory(std::uint64_t table) {
  table = std::min<std::uint64_t>(table, detail::kLargestId);
  return kWriterBuffers + table * detail::NodeTable::kBytesPerId;
}

}  // namespace bddstream

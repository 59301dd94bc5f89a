#include "bddstream/writer_options.hpp"

#include <algorithm>

#include "bddstream/detail/node_table.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/reader.hpp"

namespace bddstream {
namespace {

// These numbers decide which bytes a given --memory produces, so they stay as they are.

/// The program, its stack, and its buffers.
constexpr std::uint64_t kFixedMemory = std::uint64_t{7} << 20;

constexpr std::uint64_t kStageBytesPerId = 88;
static_assert(kStageBytesPerId >= detail::NodeTable::kBytesPerId + 3 * Reader::kBytesPerId);

constexpr std::uint64_t kWriterBuffers = std::uint64_t{128} << 10;

}  // namespace

std::uint64_t table_for_memory(std::uint64_t bytes) {
  const std::uint64_t for_tables =
      std::max(bytes - std::min(bytes, kFixedMemory), share::kLeastTables.of(bytes));
  return std::min<std::uint64_t>(share::kTables.of(for_tables) / kStageBytesPerId,
                                 detail::kLargestId);
}

std::uint64_t table_for_budget() {
  return share::modestly(table_for_memory(budget::limit()), kDefaultTable);
}

WriterOptions detail::private_stream_options() {
  return {.table = table_for_budget(), .binary = true, .on_progress = {}, .may_grow = true};
}

std::uint64_t memory_for_table(std::uint64_t table) {
  table = std::min<std::uint64_t>(table, detail::kLargestId);
  const std::size_t numerator = share::kTables.numerator;
  return kFixedMemory +
         (table * kStageBytesPerId + numerator - 1) / numerator * share::kTables.denominator;
}

std::uint64_t writer_memory(std::uint64_t table) {
  table = std::min<std::uint64_t>(table, detail::kLargestId);
  return kWriterBuffers + table * detail::NodeTable::kBytesPerId;
}

}  // namespace bddstream

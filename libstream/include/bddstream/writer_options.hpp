#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "bddstream/stop.hpp"

namespace bddstream {

/// MaxID when nothing else is asked for. IDs of up to seven digits are the quickest to parse.
inline constexpr std::uint64_t kDefaultTable = 8'000'000;

/// The largest MaxID at which a process with this cap on its resident memory can write a stream
/// while it reads three. It depends on nothing but `bytes`.
std::uint64_t table_for_memory(std::uint64_t bytes);

/// The MaxID that suits the current budget. Where no cap is set, it is at most kDefaultTable.
std::uint64_t table_for_budget();

/// A cap for which table_for_memory gives at least `table`.
std::uint64_t memory_for_table(std::uint64_t table);

/// The most that a Writer with this MaxID takes from the budget.
std::uint64_t writer_memory(std::uint64_t table);

/// How far a stream has got.
struct Progress {
  std::uint64_t nodes = 0;  ///< Decision nodes written, saved and temporary.
  std::uint64_t bytes = 0;
  std::uint32_t vars = 0;  ///< The header's count, or the deepest level written if that is greater.
  double covered = 0;      ///< The share of all assignments that the stream has settled.
  double seconds = 0;

  /// An estimate of how often each distinct node has been written: 1 until the table fills.
  double repeats = 1;

  /// The table is too small: the output repeats itself while coverage stalls. It stays set.
  bool on_cliff = false;

  /// Why the stream ended with '?'.
  StopReason stopped = StopReason::none;
  /// The most nodes that the stream can come to, once that is known; 0 until then.
  std::uint64_t most_nodes = 0;
};

struct WriterOptions {
  std::uint64_t table = kDefaultTable;  ///< MaxID.
  bool binary = false;
  std::uint64_t size_limit = UINT64_MAX;  ///< Bytes before compression, the end mark included.

  /// Called about ten times a second, on the writing thread.
  std::function<void(const Progress&)> on_progress;

  /// How often an ID is reused before its timestamp wraps. Only tests have a reason to lower it.
  std::uint32_t last_stamp = UINT32_MAX;
  /// Lets MaxID rise where the output would otherwise repeat itself without end.
  bool may_grow = false;
  /// How often, in nodes, that is looked into. Only tests have a reason to lower it.
  std::uint64_t review_interval = 1 << 18;
};

namespace detail {

/// For a stream that is only passed on, so that its bytes matter to nobody.
WriterOptions private_stream_options();

}  // namespace detail

}  // namespace bddstream

#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "bddstream/detail/shares.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/spill_array.hpp"
#include "codec/token_reader.hpp"
#include "tuning.hpp"

namespace bddstream {

namespace detail {

/// The places of IDs that are far apart: in a hash map, and past an eighth of the cap in a paged
/// array.
class ScatteredIds {
 public:
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  /// As a number of table entries. It passes any limit that is set on those before the map is full.
  [[nodiscard]] std::size_t weight() const { return size_ * kBytesInMap; }

  /// 0 for an ID that has no place yet.
  std::uint32_t place_of(std::uint32_t id) {
    if (const auto found = map_.find(id); found != map_.end()) return found->second;
    return overflow_ ? overflow_->get(id) : 0;
  }

  /// A hand-over needs all the IDs in the map, so a reader that may come to one does not page.
  void add(std::uint32_t id, std::uint32_t place, bool may_page) {
    if (!may_page || map_.size() < std::min(share::kScatteredIds.count(kBytesInMap),
                                            tuning::kMostIdsInMemory())) {
      map_.emplace(id, place);
    } else {
      (overflow_ ? *overflow_ : overflow_.emplace(share::kPagedTable.bytes())).set(id, place);
    }
    ++size_;
  }

  /// All of them, for a table that has not paged.
  [[nodiscard]] const std::unordered_map<std::uint32_t, std::uint32_t>& map() const {
    assert(!overflow_);
    return map_;
  }

 private:
  static constexpr std::size_t kBytesInMap = 48;

  std::unordered_map<std::uint32_t, std::uint32_t> map_;
  std::optional<SpillArray<std::uint32_t>> overflow_;
  std::uint32_t size_ = 0;
};

}  // namespace detail

struct Reader::State {
  State(Input input, const ReaderOptions& options)
      : tokens(std::move(input), options.accept_cut, options.read_ahead) {}

  /// 0 for an ID that has no place yet.
  std::uint32_t place_of(std::uint32_t id) {
    return id <= direct_ids ? id : scattered.place_of(id);
  }
  [[nodiscard]] std::uint32_t last_place() const { return direct_ids + scattered.size(); }

  void page_from_now_on() {
    may_page = true;
    most_ids = detail::kLargestId;
    is_outgrown = false;
  }

  detail::TokenReader tokens;
  std::uint64_t max_id = tokens.preamble().max_id;
  std::span<const detail::Token> batch;
  std::vector<detail::ReadCursor::Frame> frames{1};
  std::function<void(std::span<const detail::Token>)> tap;
  std::vector<Edge> archived;  // With an archive, the children that the open nodes have so far.
  std::optional<double> final_coverage;  // Set at the end mark.
  bool started = false;
  bool complete = false;
  bool root_sign = false;
  bool has_new_header = false;
  bool has_moved_levels = false;  // The list of levels is not the stream's own.

  /// Our writers give out IDs in order, and those index the table directly. Once another writer
  /// leaps far ahead, further IDs get their places from a map, so memory follows the number in use.
  std::uint32_t direct_ids = 0;
  detail::ScatteredIds scattered;

  /// A table that outgrows the memory is paged, or else the reader stops for a hand-over.
  std::optional<SpillArray<Node>> paged;
  bool may_page = true;
  std::size_t most_ids = detail::kLargestId;
  bool is_outgrown = false;

  // Of a number stream, once that has been accepted.
  std::optional<SpillArray<Int128>> weights;  ///< By place.
  std::vector<Int128> open_weights{0};        ///< By depth; 0 until read. The first is the root's.
};

}  // namespace bddstream

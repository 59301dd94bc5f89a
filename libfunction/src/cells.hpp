#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bddstream/memory.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::detail {

class FunctionCore;

/// Where a function lives. A constant is always in memory.
enum class Home : std::uint8_t { nowhere, memory, levels, log };

/// A function that has a file of levels to itself.
struct SweptFunction {
  sweep::Diagram diagram;
  /// How many more requests the recent sweeps from it and to it cost than work in memory would
  /// have.
  std::uint64_t waste = 0;
  std::optional<sweep::Residue> signature = {};
};

/// What all copies of a Function, and of its complement, share.
struct FunctionCell {
  struct InMemory {
    std::uint32_t edge;
    std::uint32_t size_hint;
  };

  /// Copying a Function changes nothing else, so a thread may do that while another works.
  std::atomic<std::uint32_t> references{0};
  std::uint16_t place = 0;  ///< In its block.
  Home home = Home::nowhere;
  /// It was made by node(), and so is likely to share most of its nodes with many others.
  bool is_piece = false;

  union {
    InMemory memory;
    SweptFunction* swept;  ///< Owned.
    std::uint64_t logged;  ///< The bits of an Edge of the NodeLog.
    FunctionCell* next_free = nullptr;
  };
};

static_assert(sizeof(FunctionCell) == 16);

/// The cells of one manager, in blocks that never move.
///
/// They are charged to the budget, but leave half of it to the nodes. A cell cannot go to disk, and
/// refusing one would end a computation that can still be finished.
class CellPool {
 public:
  explicit CellPool(FunctionCore& core) : core_(core) {}

  static FunctionCore& core_of(const FunctionCell& cell) { return *block_of(cell).core; }

  /// A cell with one reference and no home.
  FunctionCell& take() {
    if (free_ == nullptr) [[unlikely]]
      add_block();
    FunctionCell& cell = *std::exchange(free_, free_->next_free);
    cell.references.store(1, std::memory_order_relaxed);
    ++size_;
    return cell;
  }

  void give_back(FunctionCell& cell) noexcept {
    cell.home = Home::nowhere;
    cell.is_piece = false;
    cell.next_free = std::exchange(free_, &cell);
    --size_;
    ++returns_;
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// `visit` must not take cells.
  template <class Visit>
  void for_each(Home home, const Visit& visit) {
    for (const std::unique_ptr<Block>& block : blocks_) {
      for (FunctionCell& cell : block->cells) {
        if (cell.home == home) visit(cell);
      }
    }
  }

  /// Whether the budget had no room for the last block. Whoever makes room then calls charge().
  [[nodiscard]] bool is_overdrawn() const { return is_overdrawn_; }
  void charge() noexcept;

  /// Frees the blocks that are empty, if enough cells have come back to pay for the search.
  void trim();

 private:
  /// So few blocks are no reason to move any function.
  static constexpr std::size_t kFewBlocks = 4;

  struct Block {
    std::array<FunctionCell, 255> cells;
    FunctionCore* core = nullptr;
  };

  static const Block& block_of(const FunctionCell& cell) {
    return *reinterpret_cast<const Block*>(&cell - cell.place);
  }

  void add_block();
  void link_free_cells(Block& block);
  [[nodiscard]] bool try_to_charge() noexcept;

  FunctionCore& core_;
  std::vector<std::unique_ptr<Block>> blocks_;
  FunctionCell* free_ = nullptr;
  std::size_t size_ = 0;
  std::size_t returns_ = 0;  // Since the last trim.
  budget::Reservation charge_;
  std::size_t blocks_to_ask_for_room_ = kFewBlocks;
  bool is_overdrawn_ = false;
};

}  // namespace bddstream::detail

#include "cells.hpp"

#include <algorithm>
#include <functional>

#include "bddstream/detail/shares.hpp"

namespace bddstream::detail {

void CellPool::add_block() {
  Block& block = *blocks_.emplace_back(std::make_unique<Block>());
  block.core = &core_;
  std::uint16_t place = 0;
  for (FunctionCell& cell : block.cells) cell.place = place++;
  link_free_cells(block);
  is_overdrawn_ = !try_to_charge() && blocks_.size() >= blocks_to_ask_for_room_;
}

void CellPool::link_free_cells(Block& block) {
  for (FunctionCell& cell : block.cells) {
    if (cell.home == Home::nowhere) cell.next_free = std::exchange(free_, &cell);
  }
}

/// False if that fails, or takes the room that functions need to leave the memory.
bool CellPool::try_to_charge() noexcept {
  const std::size_t most = share::kCap.bytes() - share::kBesideHeap.bytes();
  const std::size_t bytes = std::min(blocks_.size() * sizeof(Block), most);
  try {
    charge_.shrink(bytes);
    charge_.grow(bytes);
    return share::kHeadroom.is_free();
  } catch (const OverBudget&) {
    return false;
  }
}

/// If there is still no room, others hold it, and asking again for each block would be futile.
void CellPool::charge() noexcept {
  blocks_to_ask_for_room_ = try_to_charge() ? kFewBlocks : 2 * blocks_.size();
  is_overdrawn_ = false;
}

void CellPool::trim() {
  if (blocks_.size() < 2 || returns_ < blocks_.size() * blocks_[0]->cells.size() / 4) return;
  returns_ = 0;
  std::erase_if(blocks_, [](const std::unique_ptr<Block>& block) {
    return std::ranges::all_of(block->cells,
                               [](const FunctionCell& cell) { return cell.home == Home::nowhere; });
  });
  free_ = nullptr;
  for (const std::unique_ptr<Block>& block : blocks_) link_free_cells(*block);
  charge_.shrink(blocks_.size() * sizeof(Block));
}

}  // namespace bddstream::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "bddstream/page_array.hpp"
#include "bddstream/writer.hpp"
#include "libnetwork/truth_table.hpp"

namespace bddstream::gates {

/// Drives a Writer from truth tables over the lowest levels of its header. Whole words are looked
/// up in a cache, so the walk seldom enters the lowest six levels, where most of its nodes are.
class TableWriter {
 public:
  /// The cache takes up to `cache_bytes`, and less if `levels`, the header's count, is small.
  TableWriter(Writer& writer, std::size_t levels, std::size_t cache_bytes);
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;

  /// `table` is over the `levels` levels that are below the writer's open nodes.
  Handle write(network::TruthTable& table, std::size_t levels) {
    return write_blocks(table, 0, levels);
  }

 private:
  /// The word has bit 0 clear. A function of fewer than six levels is repeated to fill it, so it
  /// has the same word at whichever level it is met. The empty entry is right too: false.
  struct Entry {
    std::uint64_t word;
    Handle handle;
  };

  Handle write_blocks(network::TruthTable& table, std::uint64_t index, std::size_t levels);
  Handle write_words(const std::uint64_t* words, std::size_t levels);
  Handle write_word(std::uint64_t word, std::size_t levels);
  Handle write_new_word(std::uint64_t word, std::size_t levels);
  Entry& entry_for(std::uint64_t word);

  Writer& writer_;
  PageArray<Entry> cache_;
  int shift_;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace bddstream::gates

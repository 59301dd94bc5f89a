#include "libcompile/gates/table_writer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include "bddstream/page_array.hpp"

namespace bddstream::gates {
namespace {

using network::TruthTable;

std::uint64_t with_bit_zero_clear(std::uint64_t word) {
  return word ^ (0 - (word & 1));
}

/// The rows of a word in which the variable that is `i` levels from the bottom is 0.
constexpr std::array<std::uint64_t, 6> kLowRows = {0x5555555555555555, 0x3333333333333333,
                                                   0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF,
                                                   0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};

class TableWriter {
 public:
  TableWriter(Writer& writer, std::size_t levels, std::size_t cache_bytes) : writer_(writer) {
    const std::size_t affordable = std::bit_width(cache_bytes / sizeof(Entry) / 2);
    const std::size_t bits =
        std::max<std::size_t>(std::min(std::max<std::size_t>(levels, 8) - 8, affordable), 8);
    shift_ = static_cast<int>(64 - bits);
    cache_.grow(std::size_t{1} << bits);
    wrap_registration_ =
        writer.on_wrap([this] { std::fill_n(cache_.data(), cache_.capacity(), Entry{}); });
  }

  Handle write_blocks(TruthTable& table, std::uint64_t index, std::size_t levels) {
    if (levels <= TruthTable::kBlockVariables) {
      const auto words = table.block(index);
      for (const std::uint64_t word : words) __builtin_prefetch(&entry_for(word));
      return write_words(words.data(), levels);
    }
    writer_.open();
    writer_.set_low(write_blocks(table, 2 * index, levels - 1));
    return writer_.close(write_blocks(table, 2 * index + 1, levels - 1));
  }

 private:
  /// The word has bit 0 clear. A function of fewer than six levels is repeated to fill it, so it
  /// has the same word at whichever level it is met. The empty entry is right too: false.
  struct Entry {
    std::uint64_t word;
    Handle handle;
  };

  Handle write_words(const std::uint64_t* words, std::size_t levels) {
    if (levels <= TruthTable::kWordVariables) return write_word(*words, levels);
    const std::size_t half = std::size_t{1} << (levels - 1 - TruthTable::kWordVariables);
    writer_.open();
    writer_.set_low(write_words(words, levels - 1));
    return writer_.close(write_words(words + half, levels - 1));
  }

  Handle write_word(std::uint64_t word, std::size_t levels) {
    const std::uint64_t key = with_bit_zero_clear(word);
    if (key == 0) return Handle::constant(word != 0);
    const Entry& entry = entry_for(word);
    if (entry.word == key && writer_.alive(entry.handle)) return entry.handle ^ (word != key);
    return write_new_word(word, levels);
  }

  // Kept out of line, so that a hit in the cache is cheap enough to be inlined.
  [[gnu::noinline]] Handle write_new_word(std::uint64_t word, std::size_t levels) {
    const unsigned distance = 1U << (levels - 1);
    const std::uint64_t low = word & kLowRows[levels - 1];
    const std::uint64_t high = word >> distance & kLowRows[levels - 1];
    writer_.open();
    writer_.set_low(write_word(low | low << distance, levels - 1));
    const Handle result = writer_.close(write_word(high | high << distance, levels - 1));
    entry_for(word) = {with_bit_zero_clear(word), result ^ ((word & 1) != 0)};
    return result;
  }

  Entry& entry_for(std::uint64_t word) {
    const std::uint64_t key = with_bit_zero_clear(word);
    return cache_[(key ^ key >> 29) * 0x9E3779B97F4A7C15 >> shift_];
  }

  Writer& writer_;
  PageArray<Entry> cache_;
  int shift_;
  std::shared_ptr<void> wrap_registration_;
};

}  // namespace

Handle write_table(Writer& writer, TruthTable& table, std::size_t levels, std::size_t cache_bytes) {
  return TableWriter(writer, levels, cache_bytes).write_blocks(table, 0, levels);
}

}  // namespace bddstream::gates

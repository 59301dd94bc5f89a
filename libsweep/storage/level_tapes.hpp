#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "libsweep/storage/tape.hpp"

namespace bddstream::sweep {

/// A tape for each of very many levels. One that is empty takes a word. The size of the items may
/// differ from tape to tape, so every call that may make a tape states it.
class LevelTapes {
 public:
  LevelTapes(Store& store, std::size_t count) : store_(store), tapes_(count) {}

  [[nodiscard]] bool is_empty(std::size_t at) const { return !tapes_[at] || tapes_[at]->empty(); }
  [[nodiscard]] std::uint64_t size_of(std::size_t at) const {
    return tapes_[at] ? tapes_[at]->size() : 0;
  }

  [[gnu::always_inline]] RawTape& open(std::size_t at, std::size_t item_bytes) {
    if (!tapes_[at]) [[unlikely]]
      start(at, item_bytes);
    return *tapes_[at];
  }

  template <class T>
  [[gnu::always_inline]] void push(std::size_t at, const T& item) {
    *reinterpret_cast<T*>(open(at, sizeof(T)).push_item(sizeof(T))) = item;
  }

  /// For each i below `count`, lets write(i, place) fill a new item of bytes(i) on tape(i).
  template <class Where, class Bytes, class Write>
  [[gnu::always_inline]] void push_each(std::size_t count, Where tape, Bytes bytes, Write write) {
    const std::unique_ptr<RawTape>* const tapes = tapes_.data();
    for (std::size_t i = 0; i < count; ++i) {
      if (!tapes[tape(i)]) [[unlikely]]
        start(tape(i), bytes(i));
      write(i, tapes[tape(i)]->push_item(bytes(i)));
    }
  }

  template <class T>
  [[gnu::always_inline]] T pop(std::size_t at) {
    RawTape& tape = *tapes_[at];
    const T item = *reinterpret_cast<const T*>(tape.pop_item(sizeof(T)));
    if (tape.empty()) [[unlikely]]
      take(at, sizeof(T));
    return item;
  }

  /// Gives back what it can of the tapes' windows.
  void park() {
    for (const std::unique_ptr<RawTape>& tape : tapes_) {
      if (tape) tape->park();
    }
  }

  void put(std::size_t at, RawTape tape) {
    if (at >= tapes_.size()) tapes_.resize(at + 1);
    assert(is_empty(at));
    tapes_[at] = std::make_unique<RawTape>(std::move(tape));
  }

  [[gnu::noinline]] RawTape take(std::size_t at, std::size_t item_bytes) {
    const std::unique_ptr<RawTape> tape = std::move(tapes_[at]);
    assert(!tape || tape->item_bytes() == item_bytes);
    return tape ? std::move(*tape) : RawTape(store_, item_bytes);
  }

 private:
  [[gnu::noinline]] void start(std::size_t at, std::size_t item_bytes) {
    put(at, RawTape(store_, item_bytes));
  }

  Store& store_;
  std::vector<std::unique_ptr<RawTape>> tapes_;
};

}  // namespace bddstream::sweep

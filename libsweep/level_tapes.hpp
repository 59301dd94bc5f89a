#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "tape.hpp"

namespace bddstream::sweep {

/// A tape for each of very many levels. One that is empty takes a word.
template <class T>
class LevelTapes {
 public:
  LevelTapes(Store& store, std::size_t count) : store_(store), tapes_(count) {}

  [[nodiscard]] std::uint64_t size_of(std::size_t at) const {
    return tapes_[at] ? tapes_[at]->size() : 0;
  }

  [[gnu::always_inline]] Tape<T>& operator[](std::size_t at) {
    if (!tapes_[at]) [[unlikely]]
      put(at, Tape<T>(store_));
    return *tapes_[at];
  }

  /// Pushes item(i) on tape(i), for each i below `count`.
  template <class Where, class Item>
  [[gnu::always_inline]] void push_each(std::size_t count, Where tape, Item item) {
    const std::unique_ptr<Tape<T>>* const tapes = tapes_.data();
    for (std::size_t i = 0; i < count; ++i) {
      if (!tapes[tape(i)]) [[unlikely]]
        put(tape(i), Tape<T>(store_));
      tapes[tape(i)]->push(item(i));
    }
  }

  [[gnu::always_inline]] T pop(std::size_t at) {
    Tape<T>& tape = *tapes_[at];
    const T item = tape.pop();
    if (tape.empty()) [[unlikely]]
      take(at);
    return item;
  }

  [[gnu::noinline]] void put(std::size_t at, Tape<T> tape) {
    if (at >= tapes_.size()) tapes_.resize(at + 1);
    tapes_[at] = std::make_unique<Tape<T>>(std::move(tape));
  }

  [[gnu::noinline]] Tape<T> take(std::size_t at) {
    const std::unique_ptr<Tape<T>> tape = std::move(tapes_[at]);
    return tape ? std::move(*tape) : Tape<T>(store_);
  }

 private:
  Store& store_;
  std::vector<std::unique_ptr<Tape<T>>> tapes_;
};

}  // namespace bddstream::sweep

#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>

#include "bddstream/detail/given.hpp"
#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"

// Counts, weighted counts, optima and signatures are all one computation: a value for each node,
// made of its children's (Knuth, The Art of Computer Programming, 7.1.4, Algorithms C and B). An
// Algebra says how. detail::Fold runs one on a flowing stream, LevelEvaluation on a Diagram, and
// evaluate_stream hands over from the first to the second.
namespace bddstream::sweep {

/// Joining a value with itself must give that value, so that a skipped level changes nothing.
///
/// On a tape a value is a sequence of words. By default those are its bytes. An algebra that knows
/// a shorter form has `pack(value, put)`, which calls put(word), and `unpack(get)`.
template <class A>
concept Algebra = requires(A& algebra, const typename A::Value& value, Level level) {
  { algebra.of_false() } -> std::same_as<typename A::Value>;
  { algebra.complement(value) } -> std::same_as<typename A::Value>;
  { algebra.join(level, value, value) } -> std::same_as<typename A::Value>;
};

template <class T>
using WordsOf = std::array<std::uint64_t, sizeof(T) / 8>;

template <class T, class Put>
void put_words(const T& value, Put& put) {
  for (const std::uint64_t word : std::bit_cast<WordsOf<T>>(value)) put(word);
}

template <class T, class Get>
T get_words(Get& get) {
  WordsOf<T> words;
  for (std::uint64_t& word : words) word = get();
  return std::bit_cast<T>(words);
}

template <Algebra A, class Put>
[[gnu::always_inline]] inline void pack(const typename A::Value& value, Put put) {
  if constexpr (requires { A::pack(value, put); }) {
    A::pack(value, put);
  } else {
    put_words(value, put);
  }
}

template <Algebra A, class Get>
[[gnu::always_inline]] inline typename A::Value unpack(Get get) {
  if constexpr (requires { A::unpack(get); }) {
    return A::unpack(get);
  } else {
    return get_words<typename A::Value>(get);
  }
}

/// An algebra with a value for each node index, as a Fold needs it.
template <Algebra A>
class ValueTable : public A {
 public:
  using Value = typename A::Value;
  static constexpr std::size_t kBytesForANode = sizeof(Value);

  ValueTable(A algebra, std::size_t memory) : A(std::move(algebra)), values_(memory) {}

  Value load(Edge f) {
    return oriented(f.is_constant() ? this->of_false() : values_.get(f.index()), f);
  }
  void store(Edge f, const Value& value) { values_.set(f.index(), oriented(value, f)); }

  /// What the values take beside their entries.
  static std::uint64_t long_bytes() { return 0; }

 private:
  Value oriented(const Value& value, Edge f) { return f.sign() ? this->complement(value) : value; }

  SpillArray<Value> values_;
};

}  // namespace bddstream::sweep

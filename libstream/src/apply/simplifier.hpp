#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bddstream/edge.hpp"
#include "bddstream/logic.hpp"

namespace bddstream::detail {

/// Tells what the operands that have become constant mean for the result and for the other
/// operands. For a fixed, small count every answer is worked out beforehand.
template <std::size_t Count>
class Simplifier {
 public:
  explicit Simplifier(const Logic& logic) {
    for (std::size_t state = 0; state < verdicts_.size(); ++state) {
      std::array<Logic::Value, Count> values{};
      for (std::size_t at = 0; at < Count; ++at) {
        values[at] = static_cast<Logic::Value>(std::min<std::size_t>(state >> 2 * at & 3, 2));
      }
      const auto before = values;
      verdicts_[state].result = logic.simplify(values);
      for (std::size_t at = 0; at < Count; ++at) {
        verdicts_[state].unneeded |= (values[at] != before[at] ? 1 : 0) << at;
      }
    }
  }

  /// Calls `drop` with the position of each operand that is not constant and cannot matter.
  template <class Ref, class Drop>
  [[gnu::always_inline]] Logic::Value simplify(const std::array<Ref, Count>& f, Drop drop) const {
    std::size_t state = 0;
    for (std::size_t at = 0; at < Count; ++at) {
      state |= std::min<std::uint64_t>(f[at].bits(), 2) << 2 * at;
    }
    const Verdict verdict = verdicts_[state];
    for (std::size_t at = 0; at < Count; ++at) {
      if ((verdict.unneeded >> at & 1) != 0) drop(at);
    }
    return verdict.result;
  }

 private:
  struct Verdict {
    Logic::Value result;
    std::uint8_t unneeded;
  };
  std::array<Verdict, std::size_t{1} << 2 * Count> verdicts_{};
};

template <>
class Simplifier<std::dynamic_extent> {
 public:
  explicit Simplifier(const Logic& logic) : logic_(logic), values_(logic.operands()) {}

  template <class Drop>
  Logic::Value simplify(const std::vector<Edge>& f, Drop drop) {
    for (std::size_t at = 0; at < f.size(); ++at) {
      values_[at] = static_cast<Logic::Value>(std::min<std::uint64_t>(f[at].bits(), 2));
    }
    const Logic::Value result = logic_.simplify(values_);
    for (std::size_t at = 0; at < f.size(); ++at) {
      if (values_[at] != Logic::Value::open && !f[at].is_constant()) drop(at);
    }
    return result;
  }

 private:
  const Logic& logic_;
  std::vector<Logic::Value> values_;
};

}  // namespace bddstream::detail

#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace bddstream::network {

/// Finds numbered things by name. The names stay with the things, and `name_of(number)` gives one.
///
/// A netlist has millions of names, and a node-based map would spend several cache misses and an
/// allocation on each. This is one array, probed linearly, that holds a hash beside each number, so
/// a name is read only to confirm a match.
class NameIndex {
 public:
  using Number = std::uint32_t;

  explicit NameIndex(std::size_t expected = 0) : slots_(std::bit_ceil(2 * expected + 2)) {}

  template <class NameOf>
  [[nodiscard]] std::optional<Number> find(std::string_view name, const NameOf& name_of) const {
    const Number number = slots_[place_of(name, hash_of(name), name_of)].number;
    return number == kEmpty ? std::nullopt : std::optional(number);
  }

  /// The number that the name has. If it has none yet, it gets `fresh`.
  template <class NameOf>
  Number find_or_add(std::string_view name, Number fresh, const NameOf& name_of) {
    if (2 * size_ >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(name);
    Slot& slot = slots_[place_of(name, hash, name_of)];
    if (slot.number != kEmpty) return slot.number;
    slot = {hash, fresh};
    ++size_;
    return fresh;
  }

 private:
  static constexpr Number kEmpty = ~Number{0};

  struct Slot {
    std::uint32_t hash = 0;
    Number number = kEmpty;
  };

  static std::uint32_t hash_of(std::string_view name) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
  }

  /// The slot that holds the name, or else the empty one where it belongs.
  template <class NameOf>
  [[nodiscard]] std::size_t place_of(std::string_view name, std::uint32_t hash,
                                     const NameOf& name_of) const {
    for (std::size_t place = hash;; ++place) {
      place &= slots_.size() - 1;
      const Slot slot = slots_[place];
      if (slot.number == kEmpty || (slot.hash == hash && name_of(slot.number) == name))
        return place;
    }
  }

  void grow() {
    for (const Slot old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.number == kEmpty) continue;
      std::size_t place = old.hash & (slots_.size() - 1);
      while (slots_[place].number != kEmpty) place = (place + 1) & (slots_.size() - 1);
      slots_[place] = old;
    }
  }

  std::vector<Slot> slots_;  // At most half full.
  std::size_t size_ = 0;
};

}  // namespace bddstream::network

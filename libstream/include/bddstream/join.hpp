#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "bddstream/handle.hpp"
#include "bddstream/header.hpp"

namespace bddstream {

class Reader;
class Writer;

/// Checks that streams, given in any order, are all the slices of one problem, each once.
class SliceSet {
 public:
  /// Throws if the stream is no slice, is from another problem, or repeats a slice.
  void add(const Header& header, const std::string& name);

  /// For slices 1, 2, ..., which call of add() gave it, from 0. Throws if any is missing.
  [[nodiscard]] std::vector<std::size_t> order() const;

  /// The header of the whole function.
  [[nodiscard]] const Header& whole() const { return whole_; }

 private:
  Header whole_;
  Slice first_;
  std::vector<std::string> names_;
  std::map<std::uint64_t, std::size_t> places_;  // By Slice::index.
};

/// Writes the OR of `count` slices, whose regions must follow one another in lexicographic order.
/// `open(k)` gives the slice with index k + 1; it is called once for each, in order, and at most
/// two are open at a time. Throws if solutions overlap or are out of order, and Stopped if a slice
/// is partial.
Handle join_slices(Writer& writer, std::size_t count,
                   const std::function<Reader(std::size_t)>& open);

}  // namespace bddstream

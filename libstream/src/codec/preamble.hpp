#pragma once

#include <cstdint>

#include "bddstream/header.hpp"
#include "byte_window.hpp"

namespace bddstream::detail {

/// All that comes before a stream's body.
struct Preamble {
  Header header;
  std::uint64_t max_id = 0;
  bool binary = false;
  std::uint32_t checksum = 0;  ///< Of the binary form so far.
};

/// With `accept_cut`, an input that ends early is consumed, and only a whole `# vars` line is kept.
Preamble read_preamble(ByteWindow& window, bool accept_cut);

/// The error for an input that ends with no end mark.
Error cut_error(const ByteWindow& window);

}  // namespace bddstream::detail

#pragma once

#include <cstdint>

#include "binary_format.hpp"
#include "decoder.hpp"

namespace bddstream::detail {

class BinaryDecoder {
 public:
  /// More than any block takes.
  static constexpr std::size_t kLongestBlock = binary::kBlockOperations * 5;

  /// `checksum` covers the bytes before the body.
  explicit BinaryDecoder(std::uint32_t checksum) : checksum_(checksum) {}

  /// Goes no further than the end of a block. If its checksum is wrong, no token is given out.
  void decode(Decoding& work);

 private:
  void decode_common(Decoding& work);
  bool decode_any(Decoding& work);
  void check_block(Decoding& work);

  unsigned used_bits_ = 0;  // Of the next byte.
  std::uint32_t highest_id_ = 0;
  std::uint32_t left_in_block_ = binary::kBlockOperations;
  std::uint32_t checksum_;
  Token repeated_ = 0;
  std::uint32_t repeats_left_ = 0;
  Token mark_ = 0;  // Held back until the checksum after it has been checked.
};

}  // namespace bddstream::detail

#pragma once

#include <cstdint>

#include "bddstream/detail/weight_tokens.hpp"
#include "binary_format.hpp"
#include "decoder.hpp"

namespace bddstream::detail {

class BinaryDecoder {
 public:
  /// More than any block takes, unless it is full of long weights.
  static constexpr std::size_t kLongestBlock = binary::kBlockOperations * 5;

  /// `checksum` covers the bytes before the body.
  BinaryDecoder(std::uint32_t checksum, bool use_vectors, bool has_weights = false)
      : use_vectors_(use_vectors), has_weights_(has_weights), checksum_(checksum) {}

  /// Goes no further than the end of a block. If its checksum is wrong, no token is given out.
  void decode(Decoding& work);

 private:
  // Each of these returns false if the input ends first, or is at fault.
  bool step(Decoding& work);
  bool start_group(Decoding& work);
  bool decode_usual(Decoding& work);
  bool decode_unusual(Decoding& work);
  bool decode_weight(Decoding& work);
  bool raise_highest_id(Decoding& work, std::uint32_t id);

  [[nodiscard]] bool has_bits(const Decoding& work, std::size_t count) const;
  std::uint32_t take_bits(Decoding& work, unsigned count);
  void skip_bits(Decoding& work, std::size_t count);
  void check_block(Decoding& work);

  [[nodiscard]] bool is_block_done() const {
    return groups_left_ == 0 && codes_left_ == 0 && weight_.done();
  }

  bool use_vectors_;
  bool has_weights_;
  unsigned used_bits_ = 0;  // Of the next byte.
  std::uint32_t highest_id_ = 0;
  std::uint32_t groups_left_ = binary::kBlockGroups;
  std::uint32_t codes_ = 0;  // What is left of the group, the next code lowest.
  unsigned codes_left_ = 0;
  std::uint32_t checksum_;
  Token repeated_ = 0;
  std::uint32_t repeats_left_ = 0;
  WeightSplitter weight_;
  Token mark_ = 0;  // Held back until the checksum after it has been checked.
};

}  // namespace bddstream::detail

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "bddstream/detail/token.hpp"
#include "bddstream/detail/weight_tokens.hpp"
#include "binary_format.hpp"
#include "bit_packer.hpp"
#include "bracket_run.hpp"

namespace bddstream::detail {

/// Tokens as packed bits, with the interface of TextEncoder. An unfinished group waits between
/// calls.
class BinaryEncoder {
 public:
  explicit BinaryEncoder(bool use_vectors) : use_vectors_(use_vectors) {}

  std::string start(const std::string& header_lines, std::uint64_t max_id);
  char* put(std::span<const Token> tokens, char* out);
  char* put_with_weights(std::span<const Token> tokens, char* out);
  char* put(const BracketRun& run, char* out);
  char* raise(std::uint32_t max_id, char* out);
  char* end(Token mark, char* out);

 private:
  struct Field {
    std::uint32_t bits;
    unsigned width;
  };

  char* put_in_block(std::span<const Token> tokens, char* out);
  char* put_token(Token token, char* out);
  char* put_operation(std::uint32_t opcode, Field field, char* out);
  char* put_weight(Int128 weight, char* out);
  char* end_group(char* out);
  char* end_group_with_weights(char* out);
  char* account(std::size_t operations, char* begin, char* out);

  bool use_vectors_;
  BitPacker packer_;
  std::uint32_t codes_ = 0;
  std::array<Field, binary::kGroupOperations> fields_{};
  unsigned in_group_ = 0;
  std::array<Int128, binary::kGroupOperations> magnitudes_{};  // These follow a weight's field.
  bool group_has_weights_ = false;
  WeightJoiner weight_;
  std::uint32_t highest_id_ = 0;
  std::uint32_t left_in_block_ = binary::kBlockOperations;
  std::uint32_t checksum_ = 0;
};

}  // namespace bddstream::detail

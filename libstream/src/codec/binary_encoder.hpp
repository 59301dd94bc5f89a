#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "bddstream/detail/token.hpp"
#include "binary_format.hpp"
#include "bracket_run.hpp"

namespace bddstream::detail {

/// Tokens as packed bits, with the interface of TextEncoder. Up to seven bits wait between calls.
class BinaryEncoder {
 public:
  std::string start(const std::string& header_lines, std::uint64_t max_id);
  char* put(std::span<const Token> tokens, char* out);
  char* put(const BracketRun& run, char* out);
  char* end(Token mark, char* out);

 private:
  char* put_bits(std::uint64_t bits, unsigned count, char* out);
  char* put_token(Token token, char* out);
  char* account(std::size_t operations, char* begin, char* out);

  std::uint64_t waiting_bits_ = 0;
  unsigned waiting_count_ = 0;
  std::uint32_t highest_id_ = 0;
  unsigned id_bits_ = 0;
  std::uint32_t left_in_block_ = binary::kBlockOperations;
  std::uint32_t checksum_ = 0;
};

}  // namespace bddstream::detail

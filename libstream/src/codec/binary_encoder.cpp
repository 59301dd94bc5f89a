#include "binary_encoder.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "words.hpp"

namespace bddstream::detail {
namespace {

void append_varint(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

/// By the token's kind, whether its ID is more than 0, and whether it is the next unused one.
constexpr std::array<std::uint8_t, 16> kOpcodeOfToken = {
    binary::kFalse,     binary::kTrue,         binary::kOpen,    binary::kClose,
    binary::kReference, binary::kReferenceNot, binary::kOpenNot, binary::kCloseReused,
    binary::kFalse,     binary::kTrue,         binary::kOpen,    binary::kClose,
    binary::kReference, binary::kReferenceNot, binary::kOpenNot, binary::kCloseNext,
};

}  // namespace

std::string BinaryEncoder::start(const std::string& header_lines, std::uint64_t max_id) {
  std::string bytes = std::string(binary::kMagic) + binary::kVersion;
  append_varint(bytes, max_id);
  append_varint(bytes, header_lines.size());
  bytes += header_lines;
  checksum_ = binary::extend_checksum(0, bytes.data(), bytes.data() + bytes.size());
  return bytes.append(reinterpret_cast<const char*>(&checksum_), binary::kChecksumBytes);
}

inline char* BinaryEncoder::put_bits(std::uint64_t bits, unsigned count, char* out) {
  waiting_bits_ |= bits << waiting_count_;
  waiting_count_ += count;
  store_word(out, waiting_bits_);
  out += waiting_count_ / 8;
  waiting_bits_ >>= waiting_count_ & ~7U;
  waiting_count_ %= 8;
  return out;
}

inline char* BinaryEncoder::put_token(Token token, char* out) {
  const std::uint64_t id = token::id(token);
  const Token next = token::close(highest_id_ + 1);
  if (token > std::max(next, token::kOpenNot) || (highest_id_ + 1) >> id_bits_ != 0) [[unlikely]] {
    if (token::is_close(token) && id > highest_id_) {
      highest_id_ = id;
      id_bits_ = std::bit_width(id);
      if (token == next) return put_bits(binary::kCloseNext, binary::kOpcodeBits, out);
      return put_bits(binary::kCloseWide | id << binary::kOpcodeBits,
                      binary::kOpcodeBits + binary::kWideIdBits, out);
    }
  }
  const unsigned opcode = kOpcodeOfToken[(token & 3) | (id != 0 ? 4 : 0) | (token == next ? 8 : 0)];
  const std::uint32_t id_mask = -(opcode / 8);
  highest_id_ += static_cast<std::uint32_t>(token == next);
  return put_bits(opcode | (id & id_mask) << binary::kOpcodeBits,
                  binary::kOpcodeBits + (id_bits_ & id_mask), out);
}

char* BinaryEncoder::put(std::span<const Token> tokens, char* out) {
  while (!tokens.empty()) {
    const std::size_t count = std::min<std::size_t>(tokens.size(), left_in_block_);
    char* const begin = out;
    BinaryEncoder in_registers = *this;  // Stores through `out` could alias the members.
    for (const Token token : tokens.first(count)) out = in_registers.put_token(token, out);
    *this = in_registers;
    out = account(count, begin, out);
    tokens = tokens.subspan(count);
  }
  return out;
}

/// The bracket that may carry a '~' or an ID is a token of its own, and the others are counted.
char* BinaryEncoder::put(const BracketRun& run, char* out) {
  const bool opens = token::is_open(run.first);
  if (opens) out = put(std::span(&run.first, 1), out);
  const std::uint64_t opcode = opens ? binary::kOpenRun : binary::kCloseRun;
  const std::uint64_t bits = opcode | std::uint64_t{run.length - 1} << binary::kOpcodeBits;
  out = account(1, out, put_bits(bits, binary::kOpcodeBits + binary::kRunBits, out));
  return opens ? out : put(std::span(&run.last, 1), out);
}

char* BinaryEncoder::end(Token mark, char* out) {
  const auto opcode = mark == token::kEnd ? binary::kEnd : binary::kPartial;
  left_in_block_ = 1;
  return account(1, out, put_bits(opcode, binary::kOpcodeBits, out));
}

/// Adds operations that were written from `begin` to `out` to the block, and ends it if it is full.
char* BinaryEncoder::account(std::size_t operations, char* begin, char* out) {
  left_in_block_ -= operations;
  if (left_in_block_ == 0) out = put_bits(0, -waiting_count_ % 8, out);
  checksum_ = binary::extend_checksum(checksum_, begin, out);
  if (left_in_block_ > 0) return out;
  left_in_block_ = binary::kBlockOperations;
  store_word(out, checksum_);
  return out + binary::kChecksumBytes;
}

}  // namespace bddstream::detail

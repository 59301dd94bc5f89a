#include "binary_encoder.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "binary_vectors.hpp"
#include "words.hpp"

namespace bddstream::detail {
namespace {

void append_varint(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

}  // namespace

std::string BinaryEncoder::start(const std::string& header_lines, std::uint64_t max_id) {
  std::string bytes = std::string(binary::kMagic) + binary::kVersion;
  append_varint(bytes, max_id);
  append_varint(bytes, header_lines.size());
  bytes += header_lines;
  checksum_ = binary::extend_checksum(0, bytes.data(), bytes.data() + bytes.size());
  return bytes.append(reinterpret_cast<const char*>(&checksum_), binary::kChecksumBytes);
}

char* BinaryEncoder::end_group_with_weights(char* out) {
  out = packer_.put(codes_, binary::kGroupCodeBits, out);
  for (unsigned at = 0; at < in_group_; ++at, codes_ >>= binary::kOpcodeBits) {
    out = packer_.put(fields_[at].bits, fields_[at].width, out);
    if ((codes_ & binary::kWeight) != binary::kWeight) continue;
    const unsigned length = fields_[at].bits >> 1;
    for (unsigned done = 0; done < length; done += binary::kWeightPieceBits) {
      out = packer_.put(static_cast<std::uint32_t>(magnitudes_[at] >> done),
                        std::min(length - done, binary::kWeightPieceBits), out);
    }
  }
  in_group_ = 0;
  group_has_weights_ = false;
  return out;
}

char* BinaryEncoder::end_group(char* out) {
  if (group_has_weights_) return end_group_with_weights(out);
  BitPacker packer = packer_;  // Stores through `out` could alias the member.
  out = packer.put(std::exchange(codes_, 0), binary::kGroupCodeBits, out);
  for (const Field field : std::span(fields_).first(std::exchange(in_group_, 0))) {
    out = packer.put(field.bits, field.width, out);
  }
  packer_ = packer;
  return out;
}

inline char* BinaryEncoder::put_operation(std::uint32_t opcode, Field field, char* out) {
  codes_ |= opcode << binary::kOpcodeBits * in_group_;
  fields_[in_group_++] = field;
  return in_group_ == binary::kGroupOperations ? end_group(out) : out;
}

inline char* BinaryEncoder::put_token(Token token, char* out) {
  const std::uint32_t id = token::id(token);
  const Token next = token::close(highest_id_ + 1);
  if (token > next) [[unlikely]] {
    highest_id_ = id;
    return put_operation(binary::kCloseWide, {id, binary::kWideIdBits}, out);
  }
  const std::uint32_t opcode =
      binary::kOpcodeOfToken[(token & 3) | (id != 0 ? 4 : 0) | (token == next ? 8 : 0)];
  const std::uint32_t mask = binary::id_mask(opcode);
  const unsigned width = std::bit_width(highest_id_) & mask;
  highest_id_ += static_cast<std::uint32_t>(token == next);
  return put_operation(opcode, {id & mask, width}, out);
}

char* BinaryEncoder::put_in_block(std::span<const Token> tokens, char* out) {
  for (std::size_t at = 0; at < tokens.size();) {
    if (use_vectors_ && in_group_ == 0) {
      Packing to{packer_, out, highest_id_};
      const std::size_t groups = (tokens.size() - at) / binary::kGroupOperations;
      at += pack_groups(&tokens[at], groups, to) * binary::kGroupOperations;
      packer_ = to.packer;
      out = to.out;
      highest_id_ = to.highest_id;
    }
    const std::size_t end =
        std::min<std::size_t>(tokens.size(), at + binary::kGroupOperations - in_group_);
    while (at < end) out = put_token(tokens[at++], out);
  }
  return out;
}

char* BinaryEncoder::put(std::span<const Token> tokens, char* out) {
  while (!tokens.empty()) {
    const std::size_t count = std::min<std::size_t>(tokens.size(), left_in_block_);
    out = account(count, out, put_in_block(tokens.first(count), out));
    tokens = tokens.subspan(count);
  }
  return out;
}

char* BinaryEncoder::put_weight(Int128 weight, char* out) {
  const Int128 size = magnitudes_[in_group_] = magnitude(weight);
  const auto upper = static_cast<std::uint64_t>(size >> 64);
  const unsigned length =
      upper != 0 ? 64 + std::bit_width(upper) : std::bit_width(static_cast<std::uint64_t>(size));
  group_has_weights_ = true;
  return put_operation(binary::kWeight,
                       {length << 1 | (weight < 0 ? 1 : 0), binary::kWeightHeadBits}, out);
}

char* BinaryEncoder::put_with_weights(std::span<const Token> tokens, char* out) {
  for (auto next = tokens.begin(); next != tokens.end();) {
    char* const begin = out;
    std::size_t operations = 0;
    for (; next != tokens.end() && operations < left_in_block_; ++next) {
      if (!token::is_weight(*next)) {
        out = put_token(*next, out);
        ++operations;
      } else if (const auto weight = weight_.add(*next)) {
        out = put_weight(*weight, out);
        ++operations;
      }
    }
    out = account(operations, begin, out);
  }
  return out;
}

/// The bracket that may carry a '~' or an ID is a token of its own, and the others are counted.
char* BinaryEncoder::put(const BracketRun& run, char* out) {
  const bool opens = token::is_open(run.first);
  if (opens) out = put(std::span(&run.first, 1), out);
  const auto opcode = opens ? binary::kOpenRun : binary::kCloseRun;
  out = account(1, out, put_operation(opcode, {run.length - 1, binary::kRunBits}, out));
  return opens ? out : put(std::span(&run.last, 1), out);
}

char* BinaryEncoder::raise(std::uint32_t max_id, char* out) {
  return account(1, out, put_operation(binary::kRaise, {max_id, binary::kWideIdBits}, out));
}

char* BinaryEncoder::end(Token mark, char* out) {
  const auto opcode = mark == token::kEnd ? binary::kEnd : binary::kPartial;
  char* const after = put_operation(opcode, {}, out);
  return account(left_in_block_, out, in_group_ == 0 ? after : end_group(after));
}

/// Adds operations that were written from `begin` to `out` to the block, and ends it if it is full.
char* BinaryEncoder::account(std::size_t operations, char* begin, char* out) {
  left_in_block_ -= operations;
  if (left_in_block_ == 0) out = packer_.fill_byte(out);
  checksum_ = binary::extend_checksum(checksum_, begin, out);
  if (left_in_block_ > 0) return out;
  left_in_block_ = binary::kBlockOperations;
  store_word(out, checksum_);
  return out + binary::kChecksumBytes;
}

}  // namespace bddstream::detail

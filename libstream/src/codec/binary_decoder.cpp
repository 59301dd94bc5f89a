#include "binary_decoder.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "words.hpp"

namespace bddstream::detail {
namespace {

constexpr std::uint32_t kOpcodeMask = (1U << binary::kOpcodeBits) - 1;

/// The token of each opcode, before its ID is added.
constexpr auto kTokenOfOpcode = [] {
  std::array<Token, 16> tokens{};
  tokens[binary::kTrue] = tokens[binary::kReferenceNot] = token::reference(0, true);
  tokens[binary::kOpen] = token::kOpen;
  tokens[binary::kOpenNot] = token::kOpenNot;
  tokens[binary::kClose] = tokens[binary::kCloseNext] = token::kClose;
  tokens[binary::kCloseWide] = tokens[binary::kCloseReused] = token::kClose;
  return tokens;
}();

constexpr bool is_common(std::uint32_t opcode) {
  return (0b0111'0000'0011'1111U >> opcode & 1) != 0;
}

unsigned field_bits(std::uint32_t opcode, std::uint32_t highest_id) {
  if (opcode == binary::kCloseWide) return binary::kWideIdBits;
  if (opcode == binary::kOpenRun || opcode == binary::kCloseRun) return binary::kRunBits;
  return opcode >= binary::kReference ? std::bit_width(highest_id) : 0;
}

}  // namespace

void BinaryDecoder::decode(Decoding& work) {
  const char* const begin = work.next;
  Token* const first = work.out;
  while (work.out < work.out_end) {
    if (repeats_left_ > 0) {
      const std::size_t count = std::min<std::size_t>(repeats_left_, work.out_end - work.out);
      work.out = std::fill_n(work.out, count, repeated_);
      repeats_left_ -= count;
      continue;
    }
    decode_common(work);
    if (left_in_block_ == 0 || work.out == work.out_end || !decode_any(work)) break;
  }
  checksum_ = binary::extend_checksum(checksum_, begin, work.next);
  if (left_in_block_ == 0 && work.out < work.out_end) check_block(work);
  if (!work.fault.empty()) work.out = first;
}

/// Has no branch on the kind of token. It stops where the width of IDs could change.
void BinaryDecoder::decode_common(Decoding& work) {
  constexpr std::size_t kMostBytes = 5;
  const unsigned id_bits = std::bit_width(highest_id_);
  const std::uint32_t id_mask = (1U << id_bits) - 1;
  const std::size_t most = std::min({static_cast<std::size_t>(work.out_end - work.out),
                                     static_cast<std::size_t>(work.end - work.next) / kMostBytes,
                                     std::size_t{left_in_block_}});
  std::uint32_t highest = highest_id_;
  std::size_t position = used_bits_;
  std::size_t count = 0;
  std::uint64_t bits = load_word(work.next) >> position;
  for (Token* const out = work.out; count < most; ++count) {
    // The load for the next operation need not wait for this one's length: a word holds both codes.
    const std::uint64_t word = load_word(work.next + position / 8) >> position % 8;
    const std::uint32_t opcode = bits & kOpcodeMask;
    const std::uint32_t is_next = opcode == binary::kCloseNext ? ~0U : 0;
    if (!is_common(opcode) || highest - is_next > id_mask) [[unlikely]]
      break;
    const std::uint32_t has_id = -(opcode / 8);
    highest -= is_next;
    const std::uint32_t id = (word >> binary::kOpcodeBits & id_mask & has_id) | (highest & is_next);
    out[count] = kTokenOfOpcode[opcode] | id << 2;
    const unsigned length = binary::kOpcodeBits + (id_bits & has_id);
    bits = word >> length;
    position += length;
  }
  highest_id_ = highest;
  left_in_block_ -= count;
  work.out += count;
  work.next += position / 8;
  used_bits_ = position % 8;
}

/// One operation of any kind. Returns false if it cannot.
bool BinaryDecoder::decode_any(Decoding& work) {
  const std::uint64_t bits = load_word(work.next) >> used_bits_;
  const std::uint32_t opcode = bits & kOpcodeMask;
  const unsigned width = field_bits(opcode, highest_id_);
  const std::size_t position = used_bits_ + binary::kOpcodeBits + width;
  if (position > 8 * static_cast<std::size_t>(work.end - work.next)) return false;
  std::uint32_t field = bits >> binary::kOpcodeBits & ((1U << width) - 1);
  if (opcode == binary::kCloseNext) field = highest_id_ + 1;

  --left_in_block_;
  if (opcode == binary::kOpenRun || opcode == binary::kCloseRun) {
    repeated_ = opcode == binary::kOpenRun ? token::kOpen : token::kClose;
    repeats_left_ = field;
  } else if (opcode == binary::kEnd || opcode == binary::kPartial) {
    mark_ = opcode == binary::kEnd ? token::kEnd : token::kPartial;
    left_in_block_ = 0;
  } else if ((is_common(opcode) || opcode == binary::kCloseWide) && field <= kLargestId) {
    *work.out++ = kTokenOfOpcode[opcode] | field << 2;
    if (opcode < binary::kReference) highest_id_ = std::max(highest_id_, field);
  } else {
    work.fault = "the stream is damaged: it has an unknown operation";
    return false;
  }
  work.next += position / 8;
  used_bits_ = position % 8;
  return true;
}

void BinaryDecoder::check_block(Decoding& work) {
  const char* const stored = work.next + (used_bits_ > 0 ? 1 : 0);
  if (work.end - stored < binary::kChecksumBytes) return;
  checksum_ = binary::extend_checksum(checksum_, work.next, stored);
  work.next = stored;
  if (static_cast<std::uint32_t>(load_word(stored)) != checksum_) {
    work.fault = "the stream is damaged: its checksum is wrong";
    return;
  }
  work.next += binary::kChecksumBytes;
  used_bits_ = 0;
  left_in_block_ = binary::kBlockOperations;
  if (mark_ != 0) *work.out++ = mark_;
}

}  // namespace bddstream::detail

#include "binary_decoder.hpp"

#include <algorithm>
#include <bit>

#include "binary_vectors.hpp"
#include "words.hpp"

namespace bddstream::detail {
namespace {

constexpr std::uint32_t kOpcodeMask = (1U << binary::kOpcodeBits) - 1;

}  // namespace

void BinaryDecoder::decode(Decoding& work) {
  const char* const begin = work.next;
  Token* const first = work.out;
  while (work.out < work.out_end && step(work)) {
  }
  checksum_ = binary::extend_checksum(checksum_, begin, work.next);
  if (is_block_done() && work.out < work.out_end) check_block(work);
  if (!work.fault.empty()) work.out = first;
}

inline bool BinaryDecoder::step(Decoding& work) {
  if (repeats_left_ > 0) {
    const std::size_t count = std::min<std::size_t>(repeats_left_, work.out_end - work.out);
    work.out = std::fill_n(work.out, count, repeated_);
    repeats_left_ -= count;
    return true;
  }
  if (!weight_.done()) {
    *work.out++ = weight_.next();
    return true;
  }
  if (codes_left_ == 0) return start_group(work);
  if (binary::is_usual(codes_ & kOpcodeMask)) return decode_usual(work);
  if (!decode_unusual(work)) return false;
  codes_ >>= binary::kOpcodeBits;
  codes_left_ = mark_ == 0 ? codes_left_ - 1 : 0;
  return true;
}

inline bool BinaryDecoder::start_group(Decoding& work) {
  if (use_vectors_) {
    Unpacking from{work.next, used_bits_, 8 * static_cast<std::size_t>(work.end - work.next),
                   highest_id_};
    const std::size_t room = (work.out_end - work.out) / binary::kGroupOperations;
    const std::size_t groups =
        unpack_groups(from, std::min<std::size_t>(groups_left_, room), work.out);
    skip_bits(work, from.position - used_bits_);
    highest_id_ = from.highest_id;
    groups_left_ -= groups;
    work.out += groups * binary::kGroupOperations;
  }
  if (groups_left_ == 0 || work.out == work.out_end) return false;
  if (!has_bits(work, binary::kGroupCodeBits)) return false;
  codes_ = take_bits(work, binary::kGroupCodeBits);
  codes_left_ = binary::kGroupOperations;
  --groups_left_;
  return true;
}

/// Goes on through the group for as long as it can, with no branch on the kind of token.
inline bool BinaryDecoder::decode_usual(Decoding& work) {
  const std::size_t end = 8 * static_cast<std::size_t>(work.end - work.next);
  const std::size_t most = std::min<std::size_t>(codes_left_, work.out_end - work.out);
  std::size_t position = used_bits_;
  std::uint32_t highest = highest_id_;
  std::uint32_t codes = codes_;
  std::size_t count = 0;
  for (; count < most && binary::is_usual(codes & kOpcodeMask); codes >>= binary::kOpcodeBits) {
    const std::uint32_t opcode = codes & kOpcodeMask;
    const unsigned width = std::bit_width(highest) & binary::id_mask(opcode);
    if (position + width > end) break;
    const std::uint32_t is_next = opcode == binary::kCloseNext ? ~0U : 0;
    highest -= is_next;
    const std::uint32_t field = load_bits(work.next, position) & ((1U << width) - 1);
    work.out[count++] = binary::kTokenOfOpcode[opcode] | (field | (highest & is_next)) << 2;
    position += width;
  }
  skip_bits(work, position - used_bits_);
  work.out += count;
  codes_ = codes;
  codes_left_ -= count;
  return raise_highest_id(work, highest) && count > 0;
}

bool BinaryDecoder::decode_unusual(Decoding& work) {
  const std::uint32_t opcode = codes_ & kOpcodeMask;
  if (opcode == binary::kOpenRun || opcode == binary::kCloseRun) {
    if (!has_bits(work, binary::kRunBits)) return false;
    repeated_ = opcode == binary::kOpenRun ? token::kOpen : token::kClose;
    repeats_left_ = take_bits(work, binary::kRunBits);
    return true;
  }
  if (opcode == binary::kEnd || opcode == binary::kPartial) {
    mark_ = opcode == binary::kEnd ? token::kEnd : token::kPartial;
    groups_left_ = 0;
    return true;
  }
  if (opcode == binary::kWeight && has_weights_) return decode_weight(work);
  if (opcode != binary::kCloseWide && opcode != binary::kRaise) {
    work.fault = "the stream is damaged: it has an unknown operation";
    return false;
  }
  if (!has_bits(work, binary::kWideIdBits)) return false;
  const std::uint32_t id = take_bits(work, binary::kWideIdBits);
  if (id > kLargestId) return raise_highest_id(work, id);
  *work.out++ = opcode == binary::kRaise ? token::raise(id) : token::close(id);
  return opcode == binary::kRaise || raise_highest_id(work, id);
}

bool BinaryDecoder::decode_weight(Decoding& work) {
  if (!has_bits(work, binary::kWeightHeadBits)) return false;
  const unsigned length = static_cast<std::uint8_t>(load_bits(work.next, used_bits_)) >> 1;
  if (!has_bits(work, binary::kWeightHeadBits + length)) return false;
  const bool is_negative = (take_bits(work, binary::kWeightHeadBits) & 1) != 0;
  Int128 size = 0;
  for (unsigned done = 0; done < length; done += binary::kWeightPieceBits) {
    size |= Int128{take_bits(work, std::min(length - done, binary::kWeightPieceBits))} << done;
  }
  weight_ = WeightSplitter(is_negative ? -size : size);
  *work.out++ = weight_.next();
  return true;
}

inline bool BinaryDecoder::raise_highest_id(Decoding& work, std::uint32_t id) {
  highest_id_ = std::max(highest_id_, id);
  if (id > kLargestId) work.fault = "the stream is damaged: an ID is above the largest in use";
  return id <= kLargestId;
}

inline bool BinaryDecoder::has_bits(const Decoding& work, std::size_t count) const {
  return used_bits_ + count <= 8 * static_cast<std::size_t>(work.end - work.next);
}

inline std::uint32_t BinaryDecoder::take_bits(Decoding& work, unsigned count) {
  const std::uint64_t bits = load_bits(work.next, used_bits_);
  skip_bits(work, count);
  return bits & ((std::uint64_t{1} << count) - 1);
}

inline void BinaryDecoder::skip_bits(Decoding& work, std::size_t count) {
  work.next += (used_bits_ + count) / 8;
  used_bits_ = (used_bits_ + count) % 8;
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
  groups_left_ = binary::kBlockGroups;
  if (mark_ != 0) *work.out++ = mark_;
}

}  // namespace bddstream::detail

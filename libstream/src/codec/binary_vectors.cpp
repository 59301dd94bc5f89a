#include "binary_vectors.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "bddstream/detail/processor.hpp"
#include "binary_format.hpp"

#ifdef BDDSTREAM_AVX2
#include <immintrin.h>
#endif

namespace bddstream::detail {

#ifdef BDDSTREAM_AVX2

namespace {

constexpr std::uint32_t kInEveryNibble = 0x11111111;

BDDSTREAM_AVX2 __m256i in_every_lane(std::uint32_t value) {
  return _mm256_set1_epi32(static_cast<int>(value));
}

BDDSTREAM_AVX2 __m256i load_lanes(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

/// Each lane is an index below 16.
BDDSTREAM_AVX2 __m256i look_up(const std::array<std::uint8_t, 16>& table, __m256i lanes) {
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
  return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytes), lanes);
}

BDDSTREAM_AVX2 __m256i nibble_shifts() {
  return _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28);
}

BDDSTREAM_AVX2 __m256i spread_nibbles(std::uint32_t word) {
  return _mm256_srlv_epi32(in_every_lane(word), nibble_shifts()) & in_every_lane(15);
}

BDDSTREAM_AVX2 std::uint32_t gather_nibbles(__m256i lanes) {
  __m256i all = _mm256_sllv_epi32(lanes, nibble_shifts());
  all |= _mm256_srli_epi64(all, 32);
  return all[0] | all[1] | all[2] | all[3];
}

/// `marks` has 0 or 1 in each nibble. One multiplication gives all their running sums.
BDDSTREAM_AVX2 __m256i running_sums(std::uint32_t marks) {
  return spread_nibbles(marks * kInEveryNibble);
}

/// The highest ID after each operation, where those of `saves` take the next one.
BDDSTREAM_AVX2 __m256i highest_after_each(std::uint32_t saves, std::uint32_t highest) {
  return _mm256_add_epi32(running_sums(saves), in_every_lane(highest));
}

BDDSTREAM_AVX2 __m256i has_id_field(__m256i opcodes) {
  return _mm256_cmpgt_epi32(opcodes, in_every_lane(binary::kReference - 1));
}

/// The field of each operation in `with_id`. All of them lie within the bytes of one vector.
BDDSTREAM_AVX2 __m256i read_fields(const char* bytes, std::size_t position, std::uint32_t with_id,
                                   unsigned width) {
  const __m256i data = load_lanes(bytes + position / 8);
  const __m256i starts = _mm256_add_epi32(
      _mm256_mullo_epi16(running_sums(with_id << binary::kOpcodeBits), in_every_lane(width)),
      in_every_lane(position % 8));
  const __m256i word = _mm256_srli_epi32(starts, 5);
  const __m256i bit = starts & in_every_lane(31);
  const __m256i low = _mm256_permutevar8x32_epi32(data, word);
  const __m256i high = _mm256_permutevar8x32_epi32(data, _mm256_add_epi32(word, in_every_lane(1)));
  const __m256i joined = _mm256_srlv_epi32(low, bit) |
                         _mm256_sllv_epi32(high, _mm256_sub_epi32(in_every_lane(32), bit));
  return joined & in_every_lane((1U << width) - 1);
}

/// Neighbours are joined in the vector, which leaves four fields for the packer.
BDDSTREAM_AVX2 void write_fields(__m256i fields, __m256i widths, Packing& to) {
  const __m256i first = _mm256_set1_epi64x(UINT32_MAX);
  const __m256i pairs =
      (fields & first) | _mm256_sllv_epi64(_mm256_srli_epi64(fields, 32), widths & first);
  const __m256i pair_widths = _mm256_add_epi32(widths, _mm256_srli_epi64(widths, 32));
  for (int pair = 0; pair < 4; ++pair) {
    to.out = to.packer.put(pairs[pair], static_cast<std::uint32_t>(pair_widths[pair]), to.out);
  }
}

}  // namespace

BDDSTREAM_AVX2 std::size_t unpack_groups(Unpacking& from, std::size_t groups, Token* out) {
  auto [bytes, position, end, highest] = from;
  const unsigned width = std::bit_width(highest);
  const std::uint32_t last_id = std::min((1U << width) - 1, kLargestId);
  std::size_t done = 0;
  for (; done < groups; ++done, out += binary::kGroupOperations) {
    const auto codes = static_cast<std::uint32_t>(load_bits(bytes, position));
    // Of the usual codes, those with an ID have bit 3, and only kCloseNext has just bits 0 and 2.
    const std::uint32_t with_id = codes >> 3 & kInEveryNibble;
    const std::uint32_t saves = codes & codes >> 2 & ~with_id & kInEveryNibble;
    const std::size_t fields = position + binary::kGroupCodeBits;
    const std::size_t after = fields + std::size_t{width} * std::popcount(with_id);
    const __m256i opcodes = spread_nibbles(codes);
    const __m256i kinds = look_up(binary::kTokenOfOpcode, opcodes);
    static_assert(binary::kUnusual == 0x80);
    if (_mm256_movemask_epi8(kinds) != 0 || after > end || highest + std::popcount(saves) > last_id)
      break;

    const __m256i is_new = _mm256_cmpeq_epi32(opcodes, in_every_lane(binary::kCloseNext));
    const __m256i ids = (read_fields(bytes, fields, with_id, width) & has_id_field(opcodes)) |
                        (highest_after_each(saves, highest) & is_new);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), kinds | _mm256_slli_epi32(ids, 2));
    highest += std::popcount(saves);
    position = after;
  }
  from = {bytes, position, end, highest};
  return done;
}

BDDSTREAM_AVX2 std::size_t pack_groups(const Token* tokens, std::size_t groups, Packing& to) {
  const unsigned width = std::bit_width(to.highest_id);
  if (2 * width > BitPacker::kWidestField) return 0;
  Packing at = to;  // Stores through `out` could alias the original.
  std::size_t done = 0;
  for (; done < groups; ++done, tokens += binary::kGroupOperations) {
    const __m256i group = load_lanes(tokens);
    const __m256i ids = _mm256_srli_epi32(group, 2);
    const __m256i kinds = _mm256_min_epu32(group, (group & in_every_lane(3)) | in_every_lane(4));
    const __m256i as_if_reused = look_up(binary::kOpcodeOfToken, kinds);
    const __m256i is_new = _mm256_cmpeq_epi32(as_if_reused, in_every_lane(binary::kCloseReused)) &
                           _mm256_cmpgt_epi32(ids, in_every_lane(at.highest_id));
    const std::uint32_t saves =
        _pdep_u32(_mm256_movemask_ps(_mm256_castsi256_ps(is_new)), kInEveryNibble);
    const bool in_sequence =
        _mm256_testz_si256(is_new, ids ^ highest_after_each(saves, at.highest_id)) != 0;
    if (!in_sequence || (at.highest_id + std::popcount(saves)) >> width != 0) break;

    at.highest_id += std::popcount(saves);
    const __m256i opcodes =
        _mm256_blendv_epi8(as_if_reused, in_every_lane(binary::kCloseNext), is_new);
    at.out = at.packer.put(gather_nibbles(opcodes), binary::kGroupCodeBits, at.out);
    const __m256i has_id = has_id_field(opcodes);
    if (_mm256_movemask_epi8(has_id) != 0)
      write_fields(ids & has_id, in_every_lane(width) & has_id, at);
  }
  to = at;
  return done;
}

#else

std::size_t unpack_groups(Unpacking& /*from*/, std::size_t /*groups*/, Token* /*out*/) {
  return 0;
}

std::size_t pack_groups(const Token* /*tokens*/, std::size_t /*groups*/, Packing& /*to*/) {
  return 0;
}

#endif

}  // namespace bddstream::detail

#include "text_scanner.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "bddstream/detail/processor.hpp"
#include "bddstream/text.hpp"
#include "words.hpp"

#ifdef BDDSTREAM_AVX2
#include <immintrin.h>
#endif

namespace bddstream::detail {
namespace {

/// The value of the digits that `text` starts with, and their count up to 8.
std::pair<std::uint32_t, int> leading_number(const char* text) {
  std::uint64_t digits = load_word(text) ^ in_every_byte('0');
  const std::uint64_t others = ((digits + in_every_byte(0x76)) | digits) & in_every_byte(0x80);
  const int count = std::countr_zero(others) / 8;
  digits <<= (64 - 8 * count) % 64;
  digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
  return {static_cast<std::uint32_t>(digits * 10'000 + (digits >> 32)), count};
}

/// A token at a time, until `next` reaches `until`. Returns false at something unusual.
bool scan_portably(Decoding& work, const char* until) {
  constexpr std::ptrdiff_t kLongestToken = 12;
  until = std::min(until, work.end - kLongestToken);
  while (work.next < until && work.out < work.out_end) {
    const bool negated = *work.next == '~';
    const char* next = work.next + (negated || *work.next == ' ' ? 1 : 0);
    const bool closes = *next == ')' && !negated;
    Token token = 0;
    if (*next == '(' || (closes && next[1] != ':')) {
      if (next[1] == '=' || (closes && is_space(next[1]))) return false;
      token = closes ? token::kClose : token::open(negated);
      ++next;
    } else {
      next += closes ? 2 : 0;
      const auto [id, digits] = leading_number(next);
      if (digits % 8 == 0 || (closes && id == 0)) return false;
      token = closes ? token::close(id) : token::reference(id, negated);
      next += digits;
    }
    *work.out++ = token;
    work.next = next;
  }
  return true;
}

#ifdef BDDSTREAM_AVX2

constexpr std::ptrdiff_t kBlockBytes = 64;
constexpr std::ptrdiff_t kTokensInAGroup = 8;

/// 64 bytes of text, with a bit for each that is of some class.
struct TextBlock {
  __m256i front;
  __m256i back;

  BDDSTREAM_AVX2 static std::uint64_t bits(__m256i in_front, __m256i in_back) {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(in_front)) |
           static_cast<std::uint64_t>(_mm256_movemask_epi8(in_back)) << 32;
  }
  [[nodiscard]] BDDSTREAM_AVX2 std::uint64_t equal_to(char c) const {
    const __m256i wanted = _mm256_set1_epi8(c);
    return bits(_mm256_cmpeq_epi8(front, wanted), _mm256_cmpeq_epi8(back, wanted));
  }
  [[nodiscard]] BDDSTREAM_AVX2 std::uint64_t digits() const {
    const __m256i shift = _mm256_set1_epi8(INT8_MAX - '9');
    const __m256i below = _mm256_set1_epi8(INT8_MAX - 10);
    return bits(_mm256_cmpgt_epi8(_mm256_add_epi8(front, shift), below),
                _mm256_cmpgt_epi8(_mm256_add_epi8(back, shift), below));
  }
};

/// A bit for the last byte of each token that lies wholly in the block, before anything unusual.
BDDSTREAM_AVX2 std::uint64_t find_token_ends(const char* text) {
  const TextBlock block{_mm256_loadu_si256(reinterpret_cast<const __m256i*>(text)),
                        _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text) + 1)};
  const std::uint64_t digit = block.digits();
  const std::uint64_t open = block.equal_to('(');
  const std::uint64_t close = block.equal_to(')');
  const std::uint64_t colon = block.equal_to(':');
  const std::uint64_t tilde = block.equal_to('~');
  const std::uint64_t space = block.equal_to(' ');

  std::uint64_t eighth_digit = digit & digit << 1;
  eighth_digit &= eighth_digit << 2;
  eighth_digit &= eighth_digit << 4;
  const std::uint64_t unusual = ~(digit | open | close | colon | tilde | space) | eighth_digit |
                                (colon & ~(close << 1)) | (space & close << 1) |
                                (colon << 1 & (~digit | block.equal_to('0'))) |
                                (tilde << 1 & ~(digit | open));

  // A token is known to have ended only if the byte after it is usual too.
  const std::uint64_t trusted = (~unusual & (unusual - 1)) >> 1;
  return trusted & (open | (close & ~(colon >> 1)) | (digit & ~(digit >> 1)));
}

/// `kind` in each 64-bit lane that equals `wanted`, and 0 in the others.
BDDSTREAM_AVX2 __m256i where(__m256i lanes, std::int64_t wanted, Token kind) {
  return _mm256_cmpeq_epi64(lanes, _mm256_set1_epi64x(wanted)) & _mm256_set1_epi64x(kind);
}

/// Each 64-bit lane holds the eight bytes that end a token, the last byte lowest. Returns the
/// token's ID in two halves of four digits, and sets `kinds` to the rest of the token.
BDDSTREAM_AVX2 __m256i decode_lanes(__m256i bytes, __m256i& kinds) {
  const __m256i values = _mm256_sub_epi8(bytes, _mm256_set1_epi8('0'));
  const __m256i is_digit = _mm256_cmpeq_epi8(_mm256_min_epu8(values, _mm256_set1_epi8(9)), values);
  // Adding 1 carries through the lane's digits and stops in the byte that stands before them.
  const __m256i carried = _mm256_add_epi64(is_digit, _mm256_set1_epi64x(1));
  const __m256i digits = _mm256_and_si256(values, _mm256_andnot_si256(carried, is_digit));
  const __m256i at_prefix = _mm256_andnot_si256(is_digit, carried);

  // Of the usual characters, only ':' ends in hex A and only '~' in hex E.
  const __m256i kind_by_nibble = _mm256_broadcastsi128_si256(
      _mm_setr_epi8(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, token::kClose, 0, 0, 0, 1, 0));
  const __m256i prefix = _mm256_sign_epi8(_mm256_shuffle_epi8(kind_by_nibble, bytes), at_prefix);
  const __m256i last = _mm256_and_si256(bytes, _mm256_set1_epi64x(0xff));
  const __m256i last_two = _mm256_and_si256(bytes, _mm256_set1_epi64x(0xffff));
  kinds = _mm256_sad_epu8(prefix, _mm256_setzero_si256()) | where(last, '(', token::kOpen) |
          where(last, ')', token::kClose) | where(last_two, '~' << 8 | '(', token::kOpenNot);

  const __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(10 << 8 | 1));
  return _mm256_madd_epi16(pairs, _mm256_set1_epi32(100 << 16 | 1));
}

/// Turns the eight words that end eight tokens into those tokens.
BDDSTREAM_AVX2 void decode_group(const std::uint64_t* words, Token* out) {
  const __m256i reversed = _mm256_broadcastsi128_si256(
      _mm_setr_epi8(7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8));
  const auto* const lanes = reinterpret_cast<const __m256i*>(words);
  __m256i front_kinds;
  __m256i back_kinds;
  const __m256i front =
      decode_lanes(_mm256_shuffle_epi8(_mm256_loadu_si256(lanes), reversed), front_kinds);
  const __m256i back =
      decode_lanes(_mm256_shuffle_epi8(_mm256_loadu_si256(lanes + 1), reversed), back_kinds);
  const __m256i ids =
      _mm256_madd_epi16(_mm256_packus_epi32(front, back), _mm256_set1_epi32(10'000 << 16 | 1));
  const __m256i tokens = _mm256_slli_epi32(ids, 2) | _mm256_packus_epi32(front_kinds, back_kinds);
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(out),
                      _mm256_permute4x64_epi64(tokens, 0b11011000));
}

/// First gathers the word that ends each token, a block at a time, and then converts all the words.
/// Neither stage branches on what the tokens are. Returns false at something unusual.
BDDSTREAM_AVX2 bool scan_with_vectors(Decoding& work) {
  constexpr std::ptrdiff_t kMostWords = 512;
  constexpr std::ptrdiff_t kSlack = kBlockBytes + 2 * kTokensInAGroup;
  std::array<std::uint64_t, kMostWords + kSlack> words;  // NOLINT: filled before it is read.
  const std::ptrdiff_t most = std::min(kMostWords, work.out_end - work.out - kSlack);
  std::ptrdiff_t count = 0;
  const char* next = work.next;
  while (count < most && work.end - next >= kBlockBytes) {
    std::uint64_t ends = find_token_ends(next);
    if (ends == 0) break;
    const char* const before = next - (sizeof(std::uint64_t) - 1);
    std::uint64_t* word = &words[count];
    next += std::bit_width(ends);
    count += std::popcount(ends);
    do {
      for (int step = 0; step < kTokensInAGroup; ++step, ends = _blsr_u64(ends)) {
        *word++ = load_word(before + _tzcnt_u64(ends));
      }
    } while (ends != 0);
  }
  for (std::ptrdiff_t at = 0; at < count; at += kTokensInAGroup)
    decode_group(&words[at], work.out + at);
  work.next = next;
  work.out += count;
  return count > 0;
}

#endif

}  // namespace

void scan_usual_text(Decoding& work, [[maybe_unused]] bool use_vectors) {
#ifdef BDDSTREAM_AVX2
  // The vectors look back from a token's end, so they must not start right after a digit that is no
  // part of it. One token taken singly makes sure of that.
  if (use_vectors && scan_portably(work, work.next + 1)) {
    while (scan_with_vectors(work)) {
    }
  }
#endif
  scan_portably(work, work.end);
}

}  // namespace bddstream::detail

#include "text_decoder.hpp"

#include <algorithm>

#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/text.hpp"
#include "text_scanner.hpp"

namespace bddstream::detail {
namespace {

struct Number {
  std::uint64_t value;
  const char* end;
};

/// Nothing while more digits may come. A value that is too large for any use stops the scan.
std::optional<Number> scan_number(const char* next, const char* end) {
  constexpr std::ptrdiff_t kMostDigits = 24;
  std::uint64_t value = 0;
  for (const char* const first = next; next < end; ++next) {
    if (!is_digit(*next)) return Number{value, next};
    value = value * 10 + (*next - '0');
    if (value > kLargestId || next - first == kMostDigits) return Number{UINT64_MAX, next};
  }
  return std::nullopt;
}

bool fail(Decoding& work, std::string cause) {
  work.fault = std::move(cause);
  return false;
}

bool fail_unexpected(Decoding& work, std::string_view wanted) {
  const bool is_ascii = static_cast<unsigned char>(*work.next) < 0x80;
  const std::string found = is_ascii ? quote({work.next, 1}) : "a byte that is not ASCII";
  return fail(work, "expected " + std::string(wanted) + ", but found " + found);
}

}  // namespace

void TextDecoder::decode(Decoding& work) {
  const char* retry_scanner = work.next;
  while (work.out < work.out_end) {
    if (repeats_left_ > 0) {
      const std::size_t count = std::min<std::size_t>(repeats_left_, work.out_end - work.out);
      work.out = std::fill_n(work.out, count, repeated_);
      repeats_left_ -= count;
    } else if (!weight_.done()) {
      *work.out++ = weight_.next();
    } else if (state_ == State::plain && work.next >= retry_scanner && !has_weights_) {
      scan_usual_text(work, use_vectors_);
      retry_scanner = work.next + 1;
    } else if (!step(work)) {
      return;
    }
  }
}

/// Takes one step, which gives at most one token. Returns false when the call must end.
bool TextDecoder::step(Decoding& work) {
  work.next = std::find_if_not(work.next, work.end, is_space);
  if (work.next == work.end) return false;
  switch (state_) {
    case State::after_close:
      if (*work.next == ':') {
        ++work.next;
        state_ = State::after_colon;
      } else {
        *work.out++ = token::kClose;
        state_ = State::plain;
      }
      return true;
    case State::after_colon:
      return is_digit(*work.next) ? step_id(work) : fail_unexpected(work, "an ID after ':'");
    case State::after_not:
      if (!is_digit(*work.next) && *work.next != '(' && *work.next != '?') {
        return fail_unexpected(work, "a node after '~'");
      }
      return step_plain(work);
    default:
      return step_plain(work);
  }
}

bool TextDecoder::step_plain(Decoding& work) {
  switch (*work.next) {
    case '(':
    case ')':
      return step_bracket(work);
    case '[':
      return step_raise(work);
    case '~':
      ++work.next;
      state_ = State::after_not;
      return true;
    case '.':
    case '?':
      *work.out++ = *work.next++ == '.' ? token::kEnd : token::kPartial;
      return false;
    case '+':
    case '-':
      if (has_weights_) return step_weight(work);
      [[fallthrough]];
    default:
      return is_digit(*work.next) ? step_id(work) : fail_unexpected(work, "a bracket or an ID");
  }
}

bool TextDecoder::step_bracket(Decoding& work) {
  const char* after = work.next + 1;
  if (after == work.end) return false;
  std::uint64_t length = 1;
  if (*after == '=') {
    const auto number = scan_number(after + 1, work.end);
    if (!number) return false;
    if (number->value > kMaxLevel) {
      return fail(work,
                  "a run is longer than the limit of " + std::to_string(kMaxLevel) + " levels");
    }
    if (number->value == 0 || *number->end != ')') {
      return fail(work, "a run must be written (=N) or )=N), with N from 1");
    }
    length = number->value;
    after = number->end + 1;
  }
  const bool opens = *work.next == '(';
  if (opens) *work.out++ = token::open(state_ == State::after_not);
  state_ = opens ? State::plain : State::after_close;
  repeated_ = opens ? token::kOpen : token::kClose;
  repeats_left_ = length - 1;
  work.next = after;
  return true;
}

bool TextDecoder::step_raise(Decoding& work) {
  const auto number = scan_number(work.next + 1, work.end);
  if (!number) return false;
  if (number->value == 0 || number->value > kLargestId || *number->end != ']') {
    return fail(work,
                "a new MaxID must be written [N], with N from 1 to " + std::to_string(kLargestId));
  }
  *work.out++ = token::raise(number->value);
  work.next = number->end + 1;
  return true;
}

bool TextDecoder::step_weight(Decoding& work) {
  constexpr std::ptrdiff_t kTooManyDigits = 64;
  const char* const first = work.next + 1;
  const char* const end =
      std::find_if_not(first, first + std::min(work.end - first, kTooManyDigits), is_digit);
  if (end == work.end) return false;
  if (end == first) return fail(work, "a weight must have digits right after its sign");
  const auto size = parse_int128({first, end});
  if (!size || end - first == kTooManyDigits) {
    return fail(work, "a weight is longer than the limit of 127 bits");
  }
  weight_ = WeightSplitter(*work.next == '-' ? -*size : *size);
  *work.out++ = weight_.next();
  work.next = end;
  return true;
}

bool TextDecoder::step_id(Decoding& work) {
  const auto number = scan_number(work.next, work.end);
  if (!number) return false;
  if (number->value > kLargestId) {
    return fail(work,
                "an ID is above " + std::to_string(kLargestId) + ", the largest MaxID in use");
  }
  const auto id = static_cast<std::uint32_t>(number->value);
  if (state_ == State::after_colon && id == 0) return fail(work, "a node cannot be saved as ID 0");
  *work.out++ = state_ == State::after_colon ? token::close(id)
                                             : token::reference(id, state_ == State::after_not);
  state_ = State::plain;
  work.next = number->end;
  return true;
}

}  // namespace bddstream::detail

#include "preamble.hpp"

#include <algorithm>
#include <string>

#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/detail/unknown_kind.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/text.hpp"
#include "binary_format.hpp"
#include "words.hpp"

namespace bddstream::detail {
namespace {

constexpr std::uint64_t kLongestHeader = std::uint64_t{256} << 20;

/// Unwinds to read_preamble when the input ends early.
struct EndOfInput {};

char peek_byte(ByteWindow& window) {
  if (!window.has(1)) throw EndOfInput{};
  return window.bytes().front();
}

bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

/// Takes bytes up to the first that `ends` accepts, which must exist, or `most` of them.
template <class Predicate>
std::string take_until(ByteWindow& window, std::uint64_t most, Predicate ends) {
  std::string taken;
  while (taken.size() < most && !ends(peek_byte(window))) {
    const std::string_view bytes = window.bytes().substr(0, most - taken.size());
    const std::size_t count = std::ranges::find_if(bytes, ends) - bytes.begin();
    taken += bytes.substr(0, count);
    window.consume(count);
  }
  return taken;
}

std::string take_bytes(ByteWindow& window, std::uint64_t count) {
  return take_until(window, count, [](char) { return false; });
}

Error long_header_error(const ByteWindow& window) {
  return window.error("the header is longer than the limit of 256M");
}

void add_header_line(std::string_view line, Header& header, const std::string& file,
                     std::uint64_t line_number) {
  try {
    parse_header_line(line, header);
  } catch (const Error& error) {
    throw error_at_line(file, line_number, error.what());
  }
}

void skip_byte_order_mark(ByteWindow& window) {
  if (static_cast<unsigned char>(peek_byte(window)) < 0x80 || !window.has(3)) return;
  const std::string_view start = window.bytes();
  if (has_utf16_mark(start)) {
    throw window.error("this is UTF-16 text or no stream; save a stream as UTF-8");
  }
  window.consume(start.size() - without_byte_order_mark(start).size());
}

enum class Kind { unknown, boolean, numbers };

/// Writers put the line that marks numbers first, so a header of `length` bytes shows its kind even
/// if it is cut. This waits for no byte that it does not need.
Kind peek_kind(ByteWindow& window, std::uint64_t length) {
  constexpr std::string_view kLine = "# requires numbers";
  if (length < kLine.size()) return Kind::boolean;
  for (std::size_t at = 0; at < kLine.size(); ++at) {
    if (!window.has(at + 1)) return Kind::unknown;
    if (window.bytes()[at] != kLine[at]) return Kind::boolean;
  }
  return Kind::numbers;
}

void read_text_preamble(ByteWindow& window, Preamble& preamble, Kind& kind) {
  skip_byte_order_mark(window);
  kind = peek_kind(window, kLongestHeader);
  std::uint64_t line = 1;
  for (char c = peek_byte(window); !is_digit(c); c = peek_byte(window)) {
    if (c == '#') {
      add_header_line(take_until(window, kLongestHeader, is_line_end), preamble.header,
                      window.name(), line);
    } else if (is_space(c)) {
      line += c == '\n' ? 1 : 0;
      window.consume(1);
    } else {
      throw window.error("this is not a BDD stream: it must start with MaxID or a '#' line");
    }
    if (window.consumed() >= kLongestHeader) throw long_header_error(window);
  }
  constexpr std::size_t kTooManyDigits = 32;
  const std::string digits =
      take_until(window, kTooManyDigits, [](char c) { return !is_digit(c); });
  const auto max_id = parse_unsigned(digits);
  if (!max_id || digits.size() == kTooManyDigits) {
    throw error_at_line(window.name(), line, "MaxID does not fit in 64 bits");
  }
  preamble.max_id = *max_id;
}

std::uint64_t take_varint(ByteWindow& window, std::string& taken) {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    taken += take_bytes(window, 1);
    number |= static_cast<std::uint64_t>(taken.back() & 0x7f) << shift;
    if ((taken.back() & 0x80) == 0) return number;
  }
  throw window.error("the stream is damaged: a number is too long");
}

Header parse_binary_header(std::string_view lines, const std::string& file) {
  Header header;
  for (std::uint64_t number = 1; !lines.empty(); ++number) {
    const std::size_t length = std::ranges::find_if(lines, is_line_end) - lines.begin();
    if (lines.front() != '#') throw error_at_line(file, number, "a header line lacks its '#'");
    add_header_line(lines.substr(0, length), header, file, number);
    lines.remove_prefix(std::min(length + 1, lines.size()));
  }
  return header;
}

void read_binary_preamble(ByteWindow& window, Preamble& preamble, Kind& kind) {
  std::string taken = take_bytes(window, binary::kMagic.size());
  if (taken != binary::kMagic) throw error_at_byte(window.name(), 1, "this is not a BDD stream");
  if (const unsigned char version = peek_byte(window); version != binary::kVersion) {
    throw window.error("binary version " + std::to_string(version) +
                       " is unknown: the stream is damaged, or needs a later bddstream");
  }
  taken += take_bytes(window, 1);
  const std::uint64_t max_id = take_varint(window, taken);
  const std::uint64_t length = take_varint(window, taken);
  if (length >= kLongestHeader) throw long_header_error(window);
  kind = peek_kind(window, length);
  const std::string lines = take_bytes(window, length);

  std::uint32_t checksum = binary::extend_checksum(0, taken.data(), taken.data() + taken.size());
  checksum = binary::extend_checksum(checksum, lines.data(), lines.data() + lines.size());
  if (!window.has(binary::kChecksumBytes)) throw EndOfInput{};
  if (static_cast<std::uint32_t>(load_word(window.bytes().data())) != checksum) {
    throw window.error("the stream is damaged: its header's checksum is wrong");
  }
  window.consume(binary::kChecksumBytes);
  preamble = {parse_binary_header(lines, window.name()), max_id, true, checksum};
}

}  // namespace

Preamble read_preamble(ByteWindow& window, bool accept_cut) {
  Preamble preamble;
  Kind kind = Kind::unknown;
  try {
    const bool is_binary = peek_byte(window) == binary::kMagic.front();
    (is_binary ? read_binary_preamble : read_text_preamble)(window, preamble, kind);
    return preamble;
  } catch (const EndOfInput&) {
    if (!accept_cut) throw cut_error(window);
    window.consume(window.bytes().size());
    Header header = bare_header(preamble.header.vars);
    if (kind == Kind::numbers || preamble.header.denominator) header.denominator = 1;
    set_unknown_kind(header, kind == Kind::unknown);
    return {.header = header};
  }
}

Error cut_error(const ByteWindow& window) {
  const std::string_view rest = window.bytes();
  if (window.consumed() + rest.size() == 0) {
    return Error{window.name() + ": the input is empty; if a command made it, that command failed"};
  }
  return window.error_at(
      rest.data() + rest.size(),
      "the stream is cut short, with no end mark; --partial accepts what is there");
}

}  // namespace bddstream::detail

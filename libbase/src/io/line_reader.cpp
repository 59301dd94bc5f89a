#include "bddstream/line_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bddstream/detail/byte_order_mark.hpp"
#include "bddstream/memory.hpp"

namespace bddstream {

LineReader::LineReader(Input& input) : input_(input) {}

std::optional<std::string_view> LineReader::next() {
  if (start_ == buffer_.size() && !refill()) return {};
  // The second half of a CRLF is dropped only now, so that a line never waits for the next byte.
  if (std::exchange(after_return_, false) && buffer_[start_] == '\n') {
    ++start_;
    return next();
  }

  std::size_t length = 0;
  do {
    const char* begin = buffer_.data() + start_;
    const char* end = buffer_.data() + buffer_.size();
    length =
        std::find_if(begin + length, end, [](char c) { return c == '\n' || c == '\r'; }) - begin;
    if (length > kLongestLine) {
      throw error_at_line(name(), line_ + 1,
                          "the line is longer than the limit of " + format_size(kLongestLine));
    }
  } while (start_ + length == buffer_.size() && refill());

  const std::string_view text(buffer_.data() + start_, length);
  start_ += length;
  if (start_ < buffer_.size()) after_return_ = buffer_[start_++] == '\r';
  if (++line_ > 1) return text;
  if (detail::has_utf16_mark(text)) throw error("the file is UTF-16; save it as UTF-8");
  return detail::without_byte_order_mark(text);
}

Error LineReader::error(std::string_view cause) const {
  return error_at_line(name(), std::max<std::uint64_t>(line_, 1), cause);
}

bool LineReader::refill() {
  buffer_.erase(0, std::exchange(start_, 0));
  std::array<char, 32 << 10> block;
  const std::size_t count = input_.read(block);
  buffer_.append(block.data(), count);
  return count > 0;
}

}  // namespace bddstream

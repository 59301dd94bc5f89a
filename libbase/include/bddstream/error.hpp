#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bddstream {

/// Any failure that a user can act on. The message is one line: file, position, cause, remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// "FILE:LINE: CAUSE"
Error error_at_line(std::string_view file, std::uint64_t line, std::string_view cause);

/// "FILE:LINE:COLUMN: CAUSE"
Error error_at_column(std::string_view file, std::uint64_t line, std::uint64_t column,
                      std::string_view cause);

/// "FILE: byte OFFSET: CAUSE", counting from 1, for files that have no useful lines.
Error error_at_byte(std::string_view file, std::uint64_t offset, std::string_view cause);

/// "FILE: cannot ACTION: " and the text of errno.
Error error_from_errno(std::string_view file, std::string_view action);

/// Runs `work`, whose errors give the cause alone, and puts the position in front of those.
template <class Work>
auto at_line(std::string_view file, std::uint64_t line, const Work& work) {
  try {
    return work();
  } catch (const Error& cause) {
    throw error_at_line(file, line, cause.what());
  }
}

/// "more than the limit of MOST THINGS"
std::string over_limit(std::uint64_t most, std::string_view things);

/// Users' text as a message shows it: in quotes, control characters escaped, cut if long.
std::string quote(std::string_view text);

}  // namespace bddstream

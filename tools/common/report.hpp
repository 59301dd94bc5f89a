#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

#include "tools/common/command.hpp"

// For the commands that print a report beside a stream or a folder.
namespace bddstream::tools {

/// Standard output, or standard error if `-o -` has given that to a stream.
inline Output report_output(const Invocation& call) {
  if (call.text("output") != "-") return Output::create("-");
  const auto write = [](std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
  };
  return Output::to_function(write, "standard error");
}

inline void print_report(const Invocation& call, std::string_view text) {
  Output output = report_output(call);
  output.write(text);
  output.commit();
}

/// "1 gate", "2 gates". `many` is for a plural that is not made with an s.
inline std::string counted(std::uint64_t count, const std::string& one,
                           const std::string& many = "") {
  return std::to_string(count) + ' ' + (count == 1 ? one : many.empty() ? one + 's' : many);
}

/// "89.28". Callers round down, so that only the whole reads as 100.
inline std::string format_percent(std::uint64_t hundredths) {
  return std::to_string(hundredths / 100) + '.' + std::to_string(100 + hundredths % 100).substr(1);
}

}  // namespace bddstream::tools

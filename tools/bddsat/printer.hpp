#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "bddstream/assignment.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/solutions.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Prints solutions, one a line, within -n and --limit.
class SolutionPrinter {
 public:
  SolutionPrinter(Invocation& invocation, AssignmentFormat format, std::uint64_t most);

  /// A SolutionSink. Throws Stopped at --limit or soon after a request to stop: the solutions
  /// that are known by then are a partial result.
  bool operator()(std::string_view cube);

  /// Follows the next solutions with this cost, in a column of its own.
  void set_cost(const std::string& cost) { suffix_ = (csv_ ? ',' : '\t') + cost + '\n'; }

  /// Prints through this, with the costs if --show-cost asks for them.
  [[nodiscard]] RankedSink ranked();

  [[nodiscard]] std::uint64_t printed() const { return printed_; }

  /// A long stream may show its last variables only after some cubes have been printed. Throws if
  /// the lines that are out would have had to include those.
  void check_width(Level vars) const;

 private:
  using Clock = std::chrono::steady_clock;

  bool print_each_assignment(std::string_view cube);
  std::string title_for(std::string_view cube);
  bool print(std::string_view cube);

  Invocation& invocation_;
  AssignmentFormat format_;
  bool full_;
  bool csv_;
  std::size_t titled_width_ = 0;
  std::uint64_t most_;
  std::size_t narrowest_ = SIZE_MAX;
  std::uint64_t size_limit_;
  std::string suffix_ = "\n";
  detail::Grace grace_;
  std::uint64_t printed_ = 0;
  Clock::time_point next_flush_;
};

}  // namespace bddstream::tools

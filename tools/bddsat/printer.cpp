#include "tools/bddsat/printer.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/exact.hpp"

namespace bddstream::tools {

SolutionPrinter::SolutionPrinter(Invocation& invocation, AssignmentFormat format,
                                 std::uint64_t most)
    : invocation_(invocation),
      format_(std::move(format)),
      full_(invocation.has("full")),
      csv_(invocation.has("csv")),
      most_(most),
      size_limit_(invocation.size("limit").value_or(UINT64_MAX)) {}

bool SolutionPrinter::operator()(std::string_view cube) {
  narrowest_ = std::min(narrowest_, cube.size());
  return full_ ? print_each_assignment(cube) : print(cube);
}

RankedSink SolutionPrinter::ranked() {
  return [this, shows_cost = invocation_.has("show-cost")](auto assignment, const mpq_class& cost) {
    if (shows_cost) set_cost(detail::exact_text(cost));
    return (*this)(assignment);
  };
}

void SolutionPrinter::check_width(Level vars) const {
  if (!(full_ || csv_) || narrowest_ >= vars || printed_ == most_) return;
  throw Error(std::string("the stream does not say how many variables it has, which ") +
              (full_ ? "--full" : "--csv") + " needs; give --vars " + std::to_string(vars));
}

/// Counts upwards in the places that the cube leaves free.
bool SolutionPrinter::print_each_assignment(std::string_view cube) {
  std::string assignment(cube);
  for (char& value : assignment) value = value == '-' ? '0' : value;
  while (print(assignment)) {
    std::size_t place = cube.rfind('-');
    for (; place != std::string::npos && assignment[place] == '1';
         place = cube.substr(0, place).rfind('-')) {
      assignment[place] = '0';
    }
    if (place == std::string::npos) return true;
    assignment[place] = '1';
  }
  return false;
}

/// The line of names, if it is due before this cube.
std::string SolutionPrinter::title_for(std::string_view cube) {
  if (!csv_) return "";
  if (printed_ == 0) {
    titled_width_ = cube.size();
    return format_.title(cube.size()) + (invocation_.has("show-cost") ? ",cost\n" : "\n");
  }
  if (cube.size() <= titled_width_) return "";
  throw Error("the stream does not say how many variables it has, which --csv needs; give --vars");
}

bool SolutionPrinter::print(std::string_view cube) {
  constexpr auto kFlushEvery = std::chrono::milliseconds(50);
  grace_.poll();
  const std::string title = title_for(cube);
  const std::string_view line = format_(cube);
  Output& output = invocation_.output();
  if (output.size() + title.size() + line.size() + suffix_.size() > size_limit_) {
    throw Stopped(StopReason::size_limit);
  }
  if (!title.empty()) output.write(title);
  output.write(line);
  output.write(suffix_);
  if (const auto now = Clock::now(); now >= next_flush_) {
    output.flush();
    next_flush_ = now + kFlushEvery;
  }
  return ++printed_ < most_;
}

}  // namespace bddstream::tools

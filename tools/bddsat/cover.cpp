#include "tools/bddsat/cover.hpp"

#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

/// Rounded down, so that only a whole cover is 100%.
std::string percent_covered(const covering::Cover& cover) {
  return format_percent(mpz_class(cover.covered * 10'000 / cover.possible).get_ui()) + '%';
}

std::string summary(const covering::Cover& cover) {
  constexpr std::array kNouns{"combinations", "values", "pairs of values", "triples of values"};
  const std::size_t rows = cover.solutions.size();
  const std::string start =
      std::to_string(rows) + (rows == 1 ? " solution covers " : " solutions cover ");
  const std::string possible = cover.possible.get_str() + " possible " + kNouns[cover.strength];
  if (cover.covered == cover.possible) return start + "all " + possible;
  return start + cover.covered.get_str() + " of the " + possible + " (" + percent_covered(cover) +
         ')';
}

}  // namespace

int print_cover(Invocation& invocation, Reader& reader, covering::Options options,
                const SolutionSink& print) {
  constexpr std::uint64_t kMostEffort = 1'000'000;
  options.strength = *invocation.number("cover", 1, covering::kMostStrength);
  options.effort = invocation.number("effort", 0, kMostEffort).value_or(options.effort);
  covering::Cover cover;
  try {
    cover = covering::find_cover(reader, options);
  } catch (const Stopped& stop) {
    invocation.notice(std::string(stop.what()) +
                      " before the combinations were counted; 0% are covered");
    return kExitPartial;
  }
  if (cover.possible == 0) {
    invocation.notice("there is no solution");
    return kExitNo;
  }
  for (const std::string& solution : cover.solutions) print(solution);
  invocation.output().flush();
  const bool stopped = cover.stopped != StopReason::none;
  invocation.notice((stopped ? Stopped(cover.stopped).what() + std::string("; ") : "") +
                    summary(cover));
  return cover.covered == cover.possible ? kExitDone : kExitPartial;
}

}  // namespace bddstream::tools

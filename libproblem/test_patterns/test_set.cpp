#include "libproblem/test_patterns/test_set.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <string>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"
#include "libproblem/test_patterns/observability.hpp"
#include "libproblem/test_patterns/tuning.hpp"

namespace bddstream::test_patterns {
namespace {

using network::Block;
using network::Pattern;

constexpr std::size_t kUndetected = SIZE_MAX;

/// For each fault of the circuit that is among `faults`, the place of the first pattern to detect
/// it.
std::vector<std::size_t> first_detections(const FaultNetwork& circuit,
                                          std::span<const Pattern> patterns,
                                          std::vector<std::size_t> faults) {
  std::vector<std::size_t> firsts(circuit.fault_count(), kUndetected);
  std::vector<Block> values(circuit.network().size());
  for (std::size_t start = 0; start < patterns.size(); start += Block::kPatterns) {
    for (std::size_t bit = 0; bit < Block::kPatterns; ++bit) {
      const Pattern& pattern = patterns[std::min(start + bit, patterns.size() - 1)];
      for (std::size_t i = 0; i < pattern.size(); ++i) values[i + 1].set(bit, pattern[i]);
    }
    simulate_faults(circuit, values, faults, [&](std::size_t fault, const Block& tests) {
      firsts[fault] = start + tests.first();
    });
    std::erase_if(faults, [&](std::size_t fault) { return firsts[fault] != kUndetected; });
  }
  return firsts;
}

/// Compacts by hill climbing. Each new pattern starts as the test of the hardest fault that is
/// left, its target. Of many random changes to it, we keep the one that detects the target and the
/// most other faults. Easy faults are thereby detected on the way, and never need a pattern of
/// their own.
class Compactor {
 public:
  Compactor(const FaultNetwork& circuit, std::span<const counting::Finding> tests)
      : circuit_(circuit),
        tests_(tests),
        values_(circuit.network().size()),
        lane_width_(Block::kPatterns /
                    std::bit_floor(std::clamp<std::size_t>(values_.size() / tuning::kGatesPerTarget,
                                                           1, tuning::kMostTargets))) {
    for (std::size_t fault = 0; fault < tests.size(); ++fault) {
      if (tests[fault].example) open_.push_back(fault);
    }
  }

  TestSet run() {
    const std::vector<std::size_t> all = open_;
    const Phase phase("compacting tests",
                      [&] { return std::to_string(open_.size()) + " faults left"; });
    counting::run_until_limit([&] {
      sort_hardest_first();
      while (!open_.empty()) add_patterns();
      drop_needless(all);
    });
    std::set<Pattern> rest;
    for (const std::size_t fault : open_) rest.insert(*tests_[fault].example);
    patterns_.insert(patterns_.end(), rest.begin(), rest.end());
    return std::move(patterns_);
  }

 private:
  /// A pattern that climbs in its own part of the block.
  struct Lane {
    std::size_t target = 0;
    Pattern pattern;
  };

  void sort_hardest_first() {
    std::vector<std::size_t> hits(tests_.size());
    for (std::size_t round = 0; round < tuning::kRoundsTogether; ++round) {
      random_.fill(circuit_.network(), values_);
      simulate_faults(circuit_, values_, open_, [&](std::size_t fault, const Block& tests) {
        for (const std::uint64_t word : tests.words) hits[fault] += std::popcount(word);
      });
    }
    std::vector<std::pair<std::uint64_t, std::size_t>> ranked;
    ranked.reserve(open_.size());
    // Ties are shuffled, so that the targets of one block are no neighbours.
    for (const std::size_t fault : open_)
      ranked.emplace_back(hits[fault] << 32 | random_.word() >> 32, fault);
    std::ranges::sort(ranked);
    for (std::size_t i = 0; i < ranked.size(); ++i) open_[i] = ranked[i].second;
  }

  void add_patterns() {
    std::vector<Lane> lanes(std::min(open_.size(), Block::kPatterns / lane_width_));
    for (std::size_t i = 0; i < lanes.size(); ++i) lanes[i] = {open_[i], *tests_[open_[i]].example};
    std::vector<bool> is_detected;
    for (std::size_t round = 0; round < tuning::kImprovements; ++round) {
      mutate(lanes);
      is_detected = keep_best(lanes);
    }
    for (Lane& lane : lanes) patterns_.push_back(std::move(lane.pattern));
    std::erase_if(open_, [&](std::size_t fault) { return is_detected[fault]; });
  }

  /// The first pattern of a lane stays as it is. The others change from a half of their inputs down
  /// to about one, since how many the target can spare is not known.
  void mutate(std::span<const Lane> lanes) {
    const std::size_t inputs = circuit_.network().variables;
    const std::size_t rates = std::bit_width(inputs | 1);
    std::vector<Block> with_rate(rates);
    for (std::size_t bit = 0; bit < Block::kPatterns; ++bit) {
      if (bit % lane_width_ != 0) with_rate[random_.word() % rates].set(bit, true);
    }
    std::vector<Block> in_lane(lanes.size());
    for (std::size_t bit = 0; bit < lanes.size() * lane_width_; ++bit) {
      in_lane[bit / lane_width_].set(bit, true);
    }
    for (std::size_t input = 0; input < inputs; ++input) {
      Block value;
      Block flips = Block::constant(true);
      for (const Block& patterns : with_rate) {
        flips = flips & random_.block();
        value = value | (flips & patterns);
      }
      for (std::size_t i = 0; i < lanes.size(); ++i) {
        if (lanes[i].pattern[input]) value = value ^ in_lane[i];
      }
      values_[input + 1] = value;
    }
  }

  /// Returns which faults the kept patterns detect. A lane gains nothing by an earlier lane's
  /// faults.
  std::vector<bool> keep_best(std::span<Lane> lanes) {
    std::vector<std::pair<std::size_t, Block>> detections;
    simulate_faults(circuit_, values_, open_, [&](std::size_t fault, const Block& tests) {
      detections.emplace_back(fault, tests);
    });
    std::vector<bool> is_detected(tests_.size());
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      const std::size_t best = best_in_lane(i * lane_width_, lanes[i].target, detections);
      lanes[i].pattern = pattern_at(circuit_.network(), values_, best);
      std::erase_if(detections, [&](const auto& detection) {
        return is_detected[detection.first] = detection.second[best];
      });
    }
    return is_detected;
  }

  [[nodiscard]] std::size_t best_in_lane(
      std::size_t start, std::size_t target,
      std::span<const std::pair<std::size_t, Block>> detections) const {
    std::vector<std::size_t> scores(lane_width_);
    for (const auto& [fault, tests] : detections) {
      const std::size_t worth = fault == target ? detections.size() : 1;
      for (std::size_t i = 0; i < lane_width_; ++i) scores[i] += tests[start + i] ? worth : 0;
    }
    return start + (std::ranges::max_element(scores) - scores.begin());
  }

  // Later patterns often detect all that an early one was made for.
  void drop_needless(const std::vector<std::size_t>& faults) {
    for (int pass = 0; pass < 2; ++pass) {
      std::ranges::reverse(patterns_);
      const std::vector<std::size_t> firsts = first_detections(circuit_, patterns_, faults);
      TestSet needed;
      for (const std::size_t place : std::set(firsts.begin(), firsts.end())) {
        if (place != kUndetected) needed.push_back(patterns_[place]);
      }
      patterns_ = std::move(needed);
    }
  }

  const FaultNetwork& circuit_;
  std::span<const counting::Finding> tests_;
  std::vector<Block> values_;
  std::size_t lane_width_;
  std::vector<std::size_t> open_;  // The faults that patterns_ do not detect.
  TestSet patterns_;
  network::RandomPatterns random_;
};

Pattern parse_pattern(std::string_view text, const LineReader& lines) {
  Pattern pattern;
  for (const char c : text.substr(0, text.find('#'))) {
    if (c == '0' || c == '1') {
      pattern.push_back(c == '1');
    } else if (!is_space(c) && c != ',') {
      throw lines.error("a pattern has only the digits 0 and 1, not " + quote(trim(text)));
    }
  }
  return pattern;
}

}  // namespace

TestSet compact_tests(const FaultNetwork& circuit, std::span<const counting::Finding> tests) {
  return Compactor(circuit, tests).run();
}

std::vector<counting::Finding> grade(const FaultNetwork& circuit,
                                     std::span<const Pattern> patterns) {
  const Phase phase("grading");
  auto faults = detail::consecutive<std::size_t>(circuit.fault_count());
  std::vector<counting::Finding> findings;
  for (const std::size_t place : first_detections(circuit, patterns, std::move(faults))) {
    findings.emplace_back();
    if (place != kUndetected) findings.back().example = patterns[place];
  }
  return findings;
}

TestSet read_test_set(Input& input, std::size_t inputs) {
  LineReader lines(input);
  TestSet patterns;
  while (const auto line = lines.next()) {
    throw_if_stop_requested();
    Pattern pattern = parse_pattern(*line, lines);
    if (pattern.empty()) continue;
    if (pattern.size() != inputs) {
      throw lines.error("the pattern has " + std::to_string(pattern.size()) +
                        " digits, but the circuit has " + std::to_string(inputs) +
                        " inputs, latches included");
    }
    patterns.push_back(std::move(pattern));
  }
  return patterns;
}

}  // namespace bddstream::test_patterns

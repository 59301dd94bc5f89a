#include "libproblem/test_patterns/test_generation.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/parallel.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libproblem/test_patterns/fault_miter.hpp"
#include "libproblem/test_patterns/observability.hpp"
#include "libproblem/test_patterns/tuning.hpp"

namespace bddstream::test_patterns {
namespace {

using effort::Outcome;
using effort::Steps;
using network::Block;

class TestGenerator {
 public:
  TestGenerator(const FaultNetwork& circuit, TestOptions options,
                std::vector<counting::Finding> known)
      : circuit_(circuit),
        options_(std::move(options)),
        tests_(std::move(known)),
        values_(circuit.network().size()) {
    tests_.resize(circuit.fault_count());
  }

  // Every fault gets its verdict before any time goes to counting, in case a limit ends the work.
  Tests run() {
    std::optional<std::string> interruption = counting::run_until_limit([&] {
      decide_all();
      if (options_.count_tests) count_all();
    });
    return {std::move(tests_), std::move(interruption)};
  }

 private:
  using Question = bool (counting::Finding::*)() const;

  [[nodiscard]] std::vector<std::size_t> faults_that(Question question) const {
    std::vector<std::size_t> faults;
    for (std::size_t fault = 0; fault < tests_.size(); ++fault) {
      if ((tests_[fault].*question)()) faults.push_back(fault);
    }
    return faults;
  }

  [[nodiscard]] std::vector<std::size_t> undecided() const {
    return faults_that(&counting::Finding::is_undecided);
  }

  [[nodiscard]] Phase phase(const char* name, Question is_open) const {
    return Phase(name, [this, is_open] {
      return std::to_string(tests_.size() - faults_that(is_open).size()) + " of " +
             std::to_string(tests_.size()) + " fault classes";
    });
  }

  void decide_all() {
    const Phase finding = phase("finding tests", &counting::Finding::is_undecided);
    simulate_randomly();
    if (effort::attempt([&] { return search_all(tuning::kFirstTest); })) return;
    effort::Portfolio<> methods;
    methods.add([&](Steps steps) {
      // A count that fell short may still have given the last fault a test.
      const std::size_t faults = std::max<std::size_t>(undecided().size(), 1);
      return search_all(steps / sat::tuning::kStepsPerConflict / faults);
    });
    methods.add([&](Steps steps) { return count(&counting::Finding::is_undecided, steps); });
    *methods.run(
        {.first = 4 * tuning::kFirstTest * sat::tuning::kStepsPerConflict * undecided().size()});
  }

  void count_all() {
    const Phase counting = phase("counting tests", &counting::Finding::is_uncounted);
    *count(&counting::Finding::is_uncounted, effort::kNoStepLimit);
  }

  /// Gives each undecided fault that the patterns in values_ detect one of them, and says how many.
  std::size_t drop_detected() {
    std::size_t detected = 0;
    simulate_faults(circuit_, values_, undecided(), [&](std::size_t fault, const Block& tests) {
      tests_[fault].example = pattern_at(circuit_.network(), values_, tests.first());
      ++detected;
    });
    return detected;
  }

  void simulate_randomly() {
    for (std::size_t gain = SIZE_MAX; gain >= tuning::kWorthwhileGain;) {
      gain = 0;
      for (std::size_t round = 0; round < tuning::kRoundsTogether; ++round) {
        random_.fill(circuit_.network(), values_);
        gain += drop_detected();
      }
    }
  }

  // Neighbouring faults tend to have the same tests, so a batch takes faults that lie far apart.
  Outcome<> search_all(std::uint64_t conflicts) {
    for (std::vector<std::size_t> untried = undecided(); !untried.empty();) {
      std::vector<std::size_t> batch(std::min(untried.size(), tuning::kFaultBatch));
      for (std::size_t i = 0; i < batch.size(); ++i) {
        batch[i] = untried[i * untried.size() / batch.size()];
      }
      search_batch(batch, conflicts);
      std::erase_if(untried, [&](std::size_t fault) {
        return !tests_[fault].is_undecided() || std::ranges::binary_search(batch, fault);
      });
    }
    return undecided().empty() ? Outcome<>() : effort::Shortfall::too_long;
  }

  void search_batch(std::span<const std::size_t> faults, std::uint64_t conflicts) {
    std::vector<TestSearch> searches(faults.size());
    const auto search = [&] {
      detail::for_each_in_parallel(faults.size(), options_.jobs, [&](std::size_t i) {
        searches[i] = search_for_test(circuit_, faults[i], conflicts);
      });
    };
    effort::fall_back(search, [&] {
      options_.jobs = 1;  // The memory may still hold one solver.
      search();
    });
    random_.fill(circuit_.network(), values_);
    for (std::size_t i = 0; i < faults.size(); ++i) {
      if (searches[i].answer == sat::SatSolver::Answer::unsatisfiable) {
        tests_[faults[i]].count = 0;
      }
      set_with_neighbours(searches[i].test, i * kPatternsPerTest, kPatternsPerTest, values_,
                          random_);
    }
    drop_detected();
  }

  Outcome<> count(Question is_open, Steps steps) {
    if (faults_that(is_open).empty()) return {};
    const counting::CountOptions options = options_.counting.options_for(circuit_.network(), steps);
    Outcome<> outcome = effort::attempt([&] { count_in_memory(faults_that(is_open), options); });
    if (!outcome.is(effort::Shortfall::too_large)) return outcome;
    for (auto faults = faults_that(is_open); !faults.empty(); faults = faults_that(is_open)) {
      outcome = counting::count_models(fault_miter(circuit_, faults), options,
                                       [&](std::size_t i, const counting::ModelCount& models) {
                                         tests_[faults[i]].learn(models);
                                         return true;
                                       });
      if (!outcome) return outcome;
    }
    return {};
  }

  void count_in_memory(std::span<const std::size_t> faults, const counting::CountOptions& options) {
    const sbdd::Manager manager = gates::make_manager(options.order, options.sift);
    const effort::ManagerLimits limits(manager, options.steps, options.node_limit);
    build_tests(circuit_, manager, faults, [&](std::size_t fault, const sbdd::Bdd& tests) {
      tests_[fault] = counting::Finding::of(tests);
    });
  }

  static constexpr std::size_t kPatternsPerTest = Block::kPatterns / tuning::kFaultBatch;

  const FaultNetwork& circuit_;
  TestOptions options_;
  std::vector<counting::Finding> tests_;
  network::RandomPatterns random_;
  std::vector<Block> values_;
};

}  // namespace

Tests generate_tests(const FaultNetwork& circuit, const TestOptions& options,
                     std::vector<counting::Finding> known) {
  return TestGenerator(circuit, options, std::move(known)).run();
}

}  // namespace bddstream::test_patterns

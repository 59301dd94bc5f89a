// Simulation finds most differences, and SAT sweeping, which merges nets that are proved equal,
// proves most equalities (A. Mishchenko, S. Chatterjee, R. Brayton and N. Een, "Improvements to
// combinational equivalence checking", ICCAD 2006). What is left goes in turns to sweeping with
// higher conflict limits and to counting. Every counterexample is simulated on the whole miter, so
// no mistake of a method could make two equal outputs pass for different.

#include "libproblem/equivalence/equivalence.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <tuple>
#include <utility>

#include "bddstream/context.hpp"
#include "libcompile/sat/tuning.hpp"
#include "libproblem/equivalence/merge_halves.hpp"
#include "libproblem/equivalence/tuning.hpp"

namespace bddstream::equivalence {
namespace {

using effort::Outcome;
using effort::Steps;
using network::Block;
using network::Network;
using network::Signal;
using Scope = EquivalenceOptions::Scope;

class Comparer {
 public:
  Comparer(const Miter& miter, EquivalenceOptions options)
      : miter_(miter),
        options_(std::move(options)),
        outputs_(miter.outputs()),
        end_(miter.outputs()),
        is_slow_(miter.network.gates.size() > tuning::kLargeMiter) {
    for (std::size_t i = 0; i < end_; ++i) outputs_[i].output = i;
    assert(miter.network.roots.size() == 2 * miter.outputs());
    if (options_.count_total) result_.total.emplace();
  }

  Comparison run() {
    const Phase phase("comparing", [&] {
      return std::to_string(end_ - undecided().size()) + " of " + std::to_string(end_) +
             " outputs decided";
    });
    result_.outputs.reserve(end_);
    result_.interruption = counting::run_until_limit([&] {
      open_ = miter_.network;
      open_.roots.resize(end_);
      simulate();
      if (!stops_early() && !open_.gates.empty()) {
        std::ignore = effort::attempt([&] { merge(tuning::kFirstProof); });
      }
      decide();
      if (options_.scope != Scope::quick) count_differences();
    });
    if (result_.total) bound_total(*result_.total);
    while (reported_ < end_) report_next();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_verdict() const { return found_ || !miter_.latches.differences.empty(); }
  [[nodiscard]] bool stops_early() const { return options_.scope == Scope::quick && has_verdict(); }

  [[nodiscard]] std::vector<std::size_t> outputs_that(bool (counting::Finding::*question)()
                                                          const) const {
    std::vector<std::size_t> outputs;
    for (std::size_t i = 0; i < end_ && !stops_early(); ++i) {
      if ((outputs_[i].*question)()) outputs.push_back(i);
    }
    return outputs;
  }

  [[nodiscard]] std::vector<std::size_t> undecided() const {
    return outputs_that(&counting::Finding::is_undecided);
  }

  void simulate() {
    for (std::size_t i = 0; i < open_.roots.size(); ++i) {
      if (open_.roots[i] == Signal::constant(false)) outputs_[i].count = 0;
    }
    if (!undecided().empty()) {
      simulate_rounds(miter_.network, counterexamples_, [&](std::span<const Block> values) {
        for (std::size_t i = 0; i < end_ && !stops_early(); ++i) {
          const Block differs = value_of(miter_.difference(i), values);
          if (outputs_[i].is_undecided() && differs.any())
            record_counterexample(i, values, differs.first());
        }
      });
    }
    report_final_outputs();
  }

  void record_counterexample(std::size_t output, std::span<const Block> values,
                             std::size_t pattern) {
    const std::array signals = {miter_.difference(output), miter_.first_value(output)};
    assert(value_of(signals[0], values)[pattern]);
    Difference& difference = outputs_[output];
    difference.example = pattern_at(miter_.network, values, pattern);
    difference.first_value = value_of(signals[1], values)[pattern];
    difference.cause = deciding_cube(miter_.network, values, pattern, signals);
    const mpz_class alike = mpz_class(1) << (miter_.network.variables - difference.cause.size());
    difference.at_least = std::max(difference.at_least, alike);
    if (!found_) found_ = output;
    if (options_.scope == Scope::first) end_ = std::min(end_, output + 1);
  }

  void merge(std::uint64_t conflicts) {
    open_.roots.resize(end_);
    sat::Merged merged = merge_halves(open_, conflicts, counterexamples_, options_.jobs);
    open_ = std::move(merged.network);
    conflicts_ = conflicts;
    unfinished_ = merged.unfinished;
    simulate();
  }

  // The steps are divided among the proofs that hit the conflict limit last time. A new sweep is
  // worth its cost only if that at least doubles the limit.
  Outcome<> merge_again(Steps steps) {
    const Steps conflicts =
        steps / sat::tuning::kStepsPerConflict / std::max<std::size_t>(unfinished_, 1);
    if (conflicts >= 2 * conflicts_) merge(conflicts);
    return undecided().empty() ? Outcome<>() : effort::Shortfall::too_long;
  }

  void decide() {
    if (undecided().empty()) return;
    is_slow_ = true;
    report_final_outputs();
    const bool has_few_inputs = open_.variables <= tuning::kFewInputs;
    const std::array weights = {has_few_inputs ? 1 : tuning::kWeightOfMerging,
                                has_few_inputs ? tuning::kWeightOfTables : 1};
    Steps left = tuning::kStepsAfterVerdict;
    *effort::take_turns(
        weights, {.first = tuning::kFirstShare}, [&](std::size_t method, Steps steps) {
          if (has_verdict() && options_.scope == Scope::all && !options_.exact) {
            if (left == 0) return Outcome<>();
            steps = std::min(steps, left);
            left -= steps;
          }
          return method == 0 ? merge_again(steps) : count(undecided(), false, steps);
        });
  }

  void count_differences() {
    const Phase phase("counting differences");
    const Steps most = options_.exact ? effort::kNoStepLimit : tuning::kCountingSteps;
    for (const Steps steps : {tuning::kFirstShare(), most}) {
      const Outcome<> outcome = effort::attempt([&] {
        return count(outputs_that(&counting::Finding::is_uncounted), options_.count_total, steps);
      });
      if (outcome) return;
      if (steps == effort::kNoStepLimit) outcome.failure().raise();
    }
  }

  Outcome<> count(std::span<const std::size_t> outputs, bool with_total, Steps steps) {
    if (outputs.empty() && !with_total) return {};
    const Network cones = cones_of(outputs, with_total);
    Outcome<> outcome = counting::count_models(
        cones, options_.counting.options_for(cones, steps),
        [&](std::size_t root, const counting::ModelCount& models) {
          root < outputs.size() ? learn(outputs[root], models) : result_.total->learn(models);
          return !stops_early();
        });
    is_slow_ = is_slow_ || !outcome;
    report_final_outputs();
    return outcome;
  }

  [[nodiscard]] Network cones_of(std::span<const std::size_t> outputs, bool with_total) const {
    network::NetworkBuilder builder(open_.variables);
    const std::vector<Signal> all = builder.copy(open_);
    std::vector<Signal> roots;
    for (const std::size_t output : outputs) roots.push_back(all[output]);
    if (with_total) roots.push_back(builder.disjoin(all));
    return builder.finish(roots);
  }

  void learn(std::size_t output, const counting::ModelCount& models) {
    if (models.at_least != 0)
      record_counterexample(output, network::simulate(miter_.network, models.example), 0);
    outputs_[output].learn(models);
    report_final_outputs();
  }

  void bound_total(counting::Finding& total) const {
    const mpz_class all = mpz_class(1) << miter_.network.variables;
    mpz_class sum = 0;
    for (const Difference& output : outputs_) {
      total.at_least = std::max(total.at_least, output.count.value_or(output.at_least));
      sum += output.count.value_or(output.at_most.value_or(all));
    }
    total.at_most = std::min(total.at_most.value_or(all), sum);
    if (total.at_least == total.at_most) total.count = total.at_least;
  }

  void report_final_outputs() {
    while (reported_ < end_ && outputs_[reported_].count) report_next();
    if (!is_slow_ || !found_ || *found_ < reported_ || stops_early()) return;
    if (const auto early = std::exchange(options_.on_early_difference, {}))
      early(outputs_[*found_]);
  }

  void report_next() {
    const Difference& next = outputs_[reported_++];
    if (stops_early() && next.is_undecided()) return;
    result_.outputs.push_back(next);
    if (options_.on_output) options_.on_output(next);
  }

  const Miter& miter_;
  EquivalenceOptions options_;
  std::vector<Difference> outputs_;
  std::size_t end_;                   // The outputs from here on are not wanted.
  std::size_t reported_ = 0;          // Those before this are final.
  std::optional<std::size_t> found_;  // The first to be found different.
  bool is_slow_;

  Network open_;  // The differences, as far as they are merged.
  network::Counterexamples counterexamples_;
  std::uint64_t conflicts_ = 0;  // These two are of the last merging.
  std::size_t unfinished_ = 0;

  Comparison result_;
};

}  // namespace

std::size_t Comparison::different() const {
  return std::ranges::count_if(outputs,
                               [](const counting::Finding& f) { return f.example.has_value(); });
}

std::size_t Comparison::undecided() const {
  return std::ranges::count_if(outputs, &counting::Finding::is_undecided);
}

bool Comparison::is_counted() const {
  return std::ranges::none_of(outputs, &counting::Finding::is_uncounted) &&
         (!total || total->count);
}

Comparison compare(const Miter& miter, const EquivalenceOptions& options) {
  return Comparer(miter, options).run();
}

}  // namespace bddstream::equivalence

#include "libproblem/check/test_generation.hpp"

#include <new>
#include <numeric>
#include <utility>

#include "bddstream/stop.hpp"
#include "libproblem/check/local_redundancy.hpp"
#include "libproblem/check/observability.hpp"
#include "libproblem/check/propagator.hpp"

namespace bddstream::check {
namespace {

using network::NetId;
using network::Word;

struct WordLogic {
  using Value = Word;

  static Word constant(bool value) { return value ? ~Word{0} : 0; }
  static Word gate(const network::Net& net, const std::vector<Word>& values) {
    return network::evaluate(net, values);
  }
};

/// Evaluates a gate by adding a copy of it to a netlist.
struct CopyLogic {
  using Value = NetId;

  [[nodiscard]] NetId constant(bool value) const { return netlist.add_constant(value); }
  [[nodiscard]] NetId gate(const network::Net& net, const std::vector<NetId>& values) const {
    network::Net copy{net.kind, net.inverted, net.fanins, {}};
    for (std::size_t i = 0; i < values.size(); ++i) copy.fanins[i].net = values[i];
    return netlist.add(std::move(copy));
  }

  network::Netlist& netlist;
};

class TestGenerator {
 public:
  TestGenerator(const Wiring& wiring, std::span<const Fault> faults, TestOptions options)
      : wiring_(wiring), faults_(faults), options_(std::move(options)), tests_(faults.size()) {}

  // Every fault gets its verdict before any time goes to counting, in case a limit ends the work.
  TestSet run() {
    std::optional<std::string> interruption = run_until_limit([&] {
      open_all_without_count();
      simulate_randomly();
      prove_locally();
      solve_exactly();
      if (!options_.count_tests) return;
      open_all_without_count();
      solve_exactly();
    });
    return {std::move(tests_), std::move(interruption)};
  }

 private:
  void open_all_without_count() {
    open_.resize(faults_.size());
    std::iota(open_.begin(), open_.end(), 0);
    drop_counted();
  }

  void drop_counted() {
    std::erase_if(open_, [&](std::size_t fault) { return tests_[fault].count.has_value(); });
  }

  void record(std::size_t fault, Finding tests) {
    tests_[fault] = std::move(tests);
    const bool is_finished = tests_[fault].count || !options_.count_tests;
    if (is_finished && options_.on_progress) options_.on_progress(++finished_);
  }

  void simulate_randomly() {
    constexpr unsigned kRoundsWithoutGain = 16;
    const network::Netlist& netlist = wiring_.netlist();
    for (unsigned round = 0, last_gain = 0; round < last_gain + kRoundsWithoutGain; ++round) {
      const std::vector<Word> inputs = random_patterns(netlist.input_count(), round);
      Propagator<WordLogic> circuit(wiring_, {}, simulate(netlist, inputs));
      for (const std::size_t fault : open_) {
        throw_if_stop_requested();
        const Word hits = circuit.detect_stuck(faults_[fault].line, faults_[fault].stuck_at);
        if (hits == 0) continue;
        record(fault, Finding::of(hits, inputs));
        last_gain = round;
      }
      std::erase_if(open_, [&](std::size_t fault) { return tests_[fault].example.has_value(); });
    }
  }

  void prove_locally() {
    const LocalRedundancy redundancy(wiring_);
    for (const std::size_t fault : open_) {
      if (redundancy.proves(faults_[fault])) record(fault, {0, std::nullopt});
    }
    drop_counted();
  }

  void solve_exactly() {
    if (open_.empty()) return;
    options_.models.settle_order(wiring_.netlist());
    solve_in_memory();
    while (!open_.empty()) solve_batch_by_counting();
  }

  void solve_in_memory() {
    std::vector<Fault> faults;
    faults.reserve(open_.size());
    for (const std::size_t fault : open_) faults.push_back(faults_[fault]);
    try {
      find_tests_in_memory(wiring_, faults, options_.models, [&](std::size_t i, Finding tests) {
        record(open_[i], std::move(tests));
      });
    } catch (const std::bad_alloc&) {
      // Counting takes the faults that are left.
    }
    drop_counted();
  }

  // Adds the faulty cones of some faults to the sound circuit, which they all share.
  void solve_batch_by_counting() {
    constexpr NetId kMostAddedGates = 4096;
    network::Netlist miter = wiring_.netlist();
    std::vector<NetId> sound(miter.size());
    std::iota(sound.begin(), sound.end(), 0);
    const NetId full = miter.size() + kMostAddedGates;
    Propagator<CopyLogic> cones(wiring_, {miter}, std::move(sound));

    std::vector<NetId> detections;
    while (detections.size() < open_.size() && miter.size() < full) {
      const Fault& fault = faults_[open_[detections.size()]];
      detections.push_back(cones.detect_stuck(fault.line, fault.stuck_at));
    }
    solve::count_models(miter, detections, options_.models,
                        [&](std::size_t i, const solve::ModelCount& models) {
                          record(open_[i], Finding::of(models));
                          return true;
                        });
    drop_counted();
  }

  const Wiring& wiring_;
  std::span<const Fault> faults_;
  TestOptions options_;
  std::vector<Finding> tests_;
  std::vector<std::size_t> open_;  // The faults that the present step has to do.
  std::size_t finished_ = 0;
};

}  // namespace

TestSet generate_tests(const Wiring& wiring, std::span<const Fault> faults,
                       const TestOptions& options) {
  return TestGenerator(wiring, faults, options).run();
}

}  // namespace bddstream::check

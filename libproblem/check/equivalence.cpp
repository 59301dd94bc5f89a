#include "libproblem/check/equivalence.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "bddstream/sbdd/ternary.hpp"

namespace bddstream::check {
namespace {

using network::NetId;
using network::Port;

class Comparer {
 public:
  Comparer(const Miter& miter, EquivalenceOptions options)
      : miter_(miter), options_(std::move(options)) {}

  Comparison run() {
    result_.outputs.reserve(miter_.pairs.size());
    result_.interruption = run_until_limit([&] {
      options_.models.settle_order(miter_.netlist);
      if (has_dont_cares()) compare_as_ternary();
      compare_by_counting();
    });
    if (!done()) compare_by_simulation();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool stopped_at_difference() const {
    return options_.stop_at_first_difference && !result_.outputs.empty() &&
           result_.outputs.back().example;
  }

  [[nodiscard]] bool done() const {
    return result_.outputs.size() == miter_.pairs.size() || stopped_at_difference();
  }

  [[nodiscard]] std::span<const Port> open_outputs() const {
    return miter_.netlist.outputs().subspan(result_.outputs.size());
  }

  void record(Finding difference) {
    if (options_.on_output) options_.on_output(result_.outputs.size(), difference);
    result_.outputs.push_back(std::move(difference));
  }

  [[nodiscard]] bool has_dont_cares() const {
    return std::ranges::any_of(
        miter_.pairs, [](const auto& pair) { return pair[0].dont_care || pair[1].dont_care; });
  }

  // Each output's value and don't-care set, side by side.
  [[nodiscard]] std::vector<sbdd::Ternary> build_ternary(const sbdd::Manager& manager) const {
    std::vector<NetId> nets;
    for (const auto& pair : miter_.pairs) {
      for (const Port& port : pair) {
        nets.push_back(port.net);
        if (port.dont_care) nets.push_back(*port.dont_care);
      }
    }
    const std::vector<sbdd::Bdd> functions = solve::build_nets(manager, miter_.netlist, nets);
    std::vector<sbdd::Ternary> sides;
    auto next = functions.begin();
    for (const auto& pair : miter_.pairs) {
      for (const Port& port : pair) {
        const sbdd::Bdd& on = *next++;
        sides.push_back(port.dont_care ? sbdd::Ternary::with_dont_cares(on, *next++)
                                       : sbdd::Ternary(on));
      }
    }
    return sides;
  }

  void compare_as_ternary() {
    constexpr std::size_t kMostNodes = 1'000'000;
    try {
      sbdd::Manager manager(miter_.netlist.input_count(),
                            {.node_limit = std::min(options_.models.node_limit, kMostNodes),
                             .auto_sift = options_.models.sift});
      manager.set_order(options_.models.order);
      const std::vector<sbdd::Ternary> sides = build_ternary(manager);
      for (std::size_t i = 0; !done(); i += 2) record(Finding::of(sides[i].conflict(sides[i + 1])));
    } catch (const std::bad_alloc&) {
      // The miter states the same conflicts as gates, so counting can go on from here.
    }
  }

  void compare_by_counting() {
    if (stopped_at_difference()) return;
    std::vector<NetId> nets;
    for (const Port& port : open_outputs()) nets.push_back(port.net);
    if (options_.count_total) nets.push_back(miter_.any_difference);
    if (nets.empty()) return;
    solve::count_models(miter_.netlist, nets, options_.models,
                        [&](std::size_t, const solve::ModelCount& models) {
                          if (done()) {
                            result_.total = models.at_least;
                          } else {
                            record(Finding::of(models));
                          }
                          return !stopped_at_difference();
                        });
  }

  // This runs after the user's limit, so it takes a fixed, small amount of work.
  void compare_by_simulation() {
    constexpr unsigned kMostGateSteps = 1U << 22;
    const network::Netlist& netlist = miter_.netlist;
    const std::span<const Port> open = open_outputs();
    std::vector<Finding> findings(open.size());
    for (unsigned round = 0; round <= kMostGateSteps / (netlist.size() + 1000); ++round) {
      const std::vector<network::Word> inputs = random_patterns(netlist.input_count(), round);
      const std::vector<network::Word> values = simulate(netlist, inputs);
      for (std::size_t i = 0; i < open.size(); ++i) {
        if (!findings[i].example) findings[i] = Finding::of(values[open[i].net], inputs);
      }
    }
    for (std::size_t i = 0; !done(); ++i) record(std::move(findings[i]));
  }

  const Miter& miter_;
  EquivalenceOptions options_;
  Comparison result_;
};

}  // namespace

std::size_t Comparison::different() const {
  return std::ranges::count_if(outputs, [](const Finding& f) { return f.example.has_value(); });
}

std::size_t Comparison::undecided() const {
  return std::ranges::count_if(outputs, &Finding::is_undecided);
}

Comparison compare(const Miter& miter, const EquivalenceOptions& options) {
  return Comparer(miter, options).run();
}

}  // namespace bddstream::check

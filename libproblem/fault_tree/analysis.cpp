#include "libproblem/fault_tree/analysis.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/stop.hpp"
#include "libcompile/gates/function_evaluation.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/fault_tree/race.hpp"
#include "libproblem/fault_tree/truncation.hpp"
#include "libproblem/fault_tree/tuning.hpp"

namespace bddstream::fault_tree {
namespace {

/// Most modules are one gate, whose BDD needs neither an order nor a manager.
std::optional<StoredBdd> store_single_gate(const network::Netlist& netlist, Archive& archive) {
  const network::NetId inputs = netlist.input_count();
  if (netlist.size() != inputs + 2) return std::nullopt;
  StoredBdd bdd{Edge::constant(true), archive.size()};
  for (Level level = inputs; level > 0; --level) {
    const bool negated = netlist[inputs].fanins[level - 1].negated;
    bdd.root = archive.add(level, negated ? bdd.root : Edge(), negated ? Edge() : bdd.root);
  }
  bdd.root = bdd.root ^ netlist[inputs + 1].fanins[0].negated;
  return bdd;
}

std::vector<Part> parts_in(const order::Order& order, const Module& module) {
  std::vector<Part> parts;
  for (const order::Vertex input : order) parts.push_back(module.inputs[input]);
  return parts;
}

}  // namespace

struct Analysis::Work {
  Module module;
  bool is_built = false;
  std::unique_ptr<Race> race = {};
  std::unique_ptr<Truncation> truncation = {};
  /// Of that pass, or of the next; 0 if there is no room for it.
  double threshold = tuning::kFirstThreshold;
  effort::Steps earlier_passes = 0;
};

Analysis::Analysis(const open_psa::Model& model, network::NetId top, unsigned jobs)
    : model_(model),
      cone_(cone_of(model.netlist, top)),
      events_(cone_.begin(), std::ranges::lower_bound(cone_, model.netlist.input_count())),
      jobs_(jobs),
      archive_(cache_allowance() / 4) {}

Analysis::~Analysis() = default;

// The modules take turns, so that a hard one does not keep the others out of the bounds.
void Analysis::solve(std::function<void()> on_hard) {
  for (Module& module : split_into_modules(model_.netlist, cone_))
    work_.push_back({std::move(module)});
  solutions_.resize(work_.size());
  ranges_.resize(part_of(work_.size()));
  is_exact_.resize(ranges_.size());
  for (Part event = 0; event < part_of(0); ++event) {
    ranges_[event] = {chance(event), chance(event)};
    is_exact_[event] = true;
  }
  const Phase phase("solving", [&] {
    return "probability from " + probability().least[1].to_string() + " to " +
           probability().most[1].to_string();
  });
  while (!is_exact_.back()) {
    for (std::size_t module = 0; module < work_.size(); ++module) {
      if (!is_exact_[part_of(module)]) advance(module);
    }
    const auto is_hard = [](const Work& work) {
      return work.race && work.race->share() >= tuning::kHardShare;
    };
    if (on_hard && std::ranges::any_of(work_, is_hard)) std::exchange(on_hard, nullptr)();
  }
}

std::vector<Range> Analysis::ranges_of(std::span<const Part> parts) const {
  std::vector<Range> ranges;
  for (const Part part : parts) ranges.push_back(ranges_[part]);
  return ranges;
}

std::vector<Chance> Analysis::chances_of(std::span<const Part> parts) const {
  std::vector<Chance> chances;
  for (const Part part : parts) chances.push_back(ranges_[part].least);
  return chances;
}

void Analysis::advance(std::size_t module) {
  throw_if_stop_requested();
  if (!work_[module].is_built) build(module);
  if (!work_[module].is_built) return improve_bounds(module);
  const Solution& solution = solutions_[module];
  Range& range = ranges_[part_of(module)];
  if (std::ranges::all_of(solution.parts, [&](Part part) { return is_exact_[part]; })) {
    range.least = range.most = chance_of(archive_, solution.bdd, chances_of(solution.parts));
    is_exact_[part_of(module)] = true;
  } else {
    range.narrow(range_of(archive_, solution.bdd, ranges_of(solution.parts)));
  }
}

void Analysis::build(std::size_t module) {
  Work& work = work_[module];
  const auto& [netlist, inputs, is_monotone] = work.module;
  if (const auto bdd = store_single_gate(netlist, archive_)) {
    solutions_[module] = {*bdd, inputs, is_monotone};
  } else {
    if (!work.race) work.race = std::make_unique<Race>(netlist, jobs_);
    const std::optional<Function> f = work.race->run_round();
    if (!f) return;
    work.truncation.reset();
    solutions_[module] = {store(*f, archive_), parts_in(work.race->order(), work.module),
                          is_monotone};
  }
  work.race.reset();
  work.is_built = true;
}

void Analysis::improve_bounds(std::size_t module) {
  Work& work = work_[module];
  const auto& [netlist, inputs, is_monotone] = work.module;
  ranges_[part_of(module)].narrow(rough_range(netlist, ranges_of(inputs), is_monotone));
  const Race& race = *work.race;
  const auto share = static_cast<double>(race.share());
  const auto allowed =
      static_cast<effort::Steps>(share * std::min(1.0, share / tuning::kStepsForEqualBounds));
  const effort::Outcome<> outcome = effort::attempt([&] {
    while (work.threshold > 0 && work.earlier_passes + race.network().size() < allowed) {
      if (!work.truncation) {
        work.truncation = std::make_unique<Truncation>(
            with_order(race.network(), race.order()),
            ranges_of(parts_in(race.order(), work.module)), work.threshold);
      }
      const std::optional<Range> range = work.truncation->run(allowed - work.earlier_passes);
      if (!range) return;
      ranges_[part_of(module)].narrow(*range);
      work.earlier_passes += std::exchange(work.truncation, nullptr)->steps();
      work.threshold *= tuning::kThresholdFactor;
    }
  });
  if (outcome) return;
  work.truncation.reset();
  work.threshold = 0;
}

std::vector<Influence> Analysis::influences() {
  const Phase phase("weighing each event");
  const Chance top = probability().least;
  std::vector<Influence> influences(ranges_.size(), {{top, top}, {}});
  influences.back() = {{Range().least, Range().most}, {WideFloat(1.0)}};
  for (std::size_t module = solutions_.size(); module-- > 0;) {
    throw_if_stop_requested();
    const Solution& solution = solutions_[module];
    const std::vector<Influence> inner =
        influences_on(archive_, solution.bdd, chances_of(solution.parts));
    for (std::size_t i = 0; i < inner.size(); ++i) {
      influences[solution.parts[i]] = through(inner[i], influences[part_of(module)]);
    }
  }
  influences.resize(part_of(0));
  return influences;
}

void Analysis::add_events(Part part, std::vector<Part>& order) const {
  if (part < part_of(0)) return order.push_back(part);
  check_stack();
  for (const Part inner : solutions_[part - part_of(0)].parts) add_events(inner, order);
}

std::vector<Part> Analysis::event_order() const {
  std::vector<Part> order;
  add_events(part_of(solutions_.size() - 1), order);
  return order::completed(std::move(order), events_.size());
}

Function Analysis::function(std::span<const Part> order) const {
  const Phase phase("building the top event");
  network::NetworkBuilder builder(order.size());
  std::vector<network::Signal> signals(ranges_.size());
  for (network::Node at = 0; at < order.size(); ++at) signals[order[at]] = network::Signal(at + 1);
  for (std::size_t module = 0; module < work_.size(); ++module) {
    const auto& [netlist, inputs, is_monotone] = work_[module].module;
    std::vector<network::Signal> images{network::Signal()};
    for (const Part part : inputs) images.push_back(signals[part]);
    signals[part_of(module)] =
        builder.copy(network::lower(netlist, {&netlist.outputs()[0].net, 1}), images)[0];
  }
  const network::Network whole = builder.finish({&signals.back(), 1});
  return gates::FunctionEvaluation(whole, FunctionManager(order.size(), {.threads = jobs_}))
      .next_root();
}

}  // namespace bddstream::fault_tree

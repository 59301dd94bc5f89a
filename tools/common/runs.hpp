#pragma once

// How the commands that run circuits in steps show a run. It is all inline, as circuits.hpp is.

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "libproblem/reach/named_machine.hpp"
#include "libproblem/reach/safety.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/json.hpp"
#include "tools/common/starts.hpp"

namespace bddstream::tools {

/// The places in a Pattern of the inputs of a run. The one that omits a clock edge is among them
/// only if the run uses it.
inline std::vector<std::size_t> inputs_of_run(const reach::NamedMachine& named,
                                              const reach::Trace& trace) {
  const auto latch_at = latches_by_node(named.machine);
  const auto is_shown = [&](network::Node node) {
    const auto uses = [&](const reach::Choices& step) {
      return std::ranges::binary_search(step, node);
    };
    if (named.variable_names[node - 1].empty() || latch_at[node] != nullptr) return false;
    return node != named.no_edge || std::ranges::any_of(trace, uses);
  };
  std::vector<std::size_t> inputs;
  for (network::Node node = 1; node <= named.machine.network.variables; ++node) {
    if (is_shown(node)) inputs.push_back(node - 1);
  }
  return inputs;
}

/// The choices that make up a run: where the latches without a reset value start, and the inputs
/// of each step, but for the clock.
class RunReport {
 public:
  RunReport(const reach::NamedMachine& named, const reach::Safety& safety)
      : names_(named.variable_names),
        trace_(safety.trace),
        reset_steps_(safety.reset_steps),
        inputs_(inputs_of_run(named, safety.trace)) {
    std::erase_if(inputs_, [&](std::size_t input) { return named.only_clocks[input]; });
    for (const network::Latch& latch : named.machine.latches()) {
      if (!latch.reset) unset_.push_back(latch.state - 1);
    }
  }

  /// A line "start" if some latch has no reset value, and a table with a column for each input.
  /// The steps of a reset sequence have negative numbers.
  void write_table(Output& output) const {
    std::string line = "start";
    for (const auto latch : unset_) line += ' ' + name(latch) + (is_true(latch, 0) ? "=1" : "=0");
    if (!unset_.empty()) output.write(line + '\n');

    std::vector<std::string> heads{"step"};
    const std::size_t width = std::max(label(0).size(), std::to_string(trace_.size()).size());
    heads[0].resize(std::max(heads[0].size(), width), ' ');
    for (const auto input : inputs_) heads.push_back(name(input));
    const auto write_row = [&](std::string row, const auto& cell) {
      for (std::size_t i = 0, end = 0; i < inputs_.size(); ++i) {
        row.resize(end += heads[i].size() + 1, ' ');
        row += cell(i);
      }
      output.write(row + '\n');
    };
    write_row("step", [&](std::size_t i) { return heads[i + 1]; });
    for (std::size_t step = 0; step < trace_.size(); ++step) {
      write_row(label(step), [&](std::size_t i) { return is_true(inputs_[i], step) ? '1' : '0'; });
    }
  }

  /// `members`, then "start" and "trace", which are empty if there is no run. The steps of a
  /// reset sequence are apart, in "reset".
  void write_as_json(Output& output, Json members) const {
    members["start"] = trace_.empty() ? Json::object() : values(unset_, 0);
    for (std::size_t step = 0; step < reset_steps_; ++step) {
      members["reset"].push_back(values(inputs_, step));
    }
    write_json(output, members, "trace", trace_.size() - reset_steps_,
               [&](std::size_t step) { return values(inputs_, reset_steps_ + step); });
  }

 private:
  [[nodiscard]] std::string label(std::size_t step) const {
    return std::to_string(std::ptrdiff_t(step) - std::ptrdiff_t(reset_steps_));
  }

  [[nodiscard]] bool is_true(std::size_t place, std::size_t step) const {
    return std::ranges::binary_search(trace_[step], place + 1);
  }

  [[nodiscard]] std::string name(std::size_t input) const { return format_name(names_[input]); }

  [[nodiscard]] Json values(const std::vector<std::size_t>& inputs, std::size_t step) const {
    Json::object_t object;  // Json's own insertion would search all the names so far.
    for (const auto input : inputs)
      object.emplace_back(names_[input], is_true(input, step) ? 1 : 0);
    return object;
  }

  const std::vector<std::string>& names_;
  const reach::Trace& trace_;
  std::size_t reset_steps_;
  std::vector<std::size_t> inputs_;
  std::vector<std::size_t> unset_;
};

/// The names of the properties that fail at the end of the trace.
inline std::vector<std::string> failing_names(const reach::NamedMachine& named,
                                              const reach::Safety& safety) {
  std::vector<std::string> names;
  if (safety.verdict != reach::Verdict::unsafe) return names;
  for (const std::size_t i : named.failing(safety.last_step))
    names.push_back(named.property_names[i]);
  return names;
}

/// The same with a space before each.
inline std::string failing_words(const reach::NamedMachine& named, const reach::Safety& safety) {
  std::string words;
  for (const std::string& name : failing_names(named, safety)) words += ' ' + format_name(name);
  return words;
}

/// Adds "steps" if there is a trace, or under `bound` how far an undecided check has come.
inline void add_steps(Json& members, const reach::Safety& safety, const std::string& bound) {
  if (safety.verdict == reach::Verdict::unsafe) members["steps"] = safety.bad_step();
  if (safety.verdict == reach::Verdict::undecided && safety.first_open_step > 0) {
    members[bound] = safety.first_open_step - 1;
  }
}

/// With no run at all, anything would be safe or equivalent. That is a mistake in the constraints.
inline void refuse_vacuous(const reach::Safety& safety, const std::string& files) {
  if (!safety.is_vacuous) return;
  throw Error(files + ": the constraints leave no start state, so there is no run to check");
}

/// Adds advice to a result that needs it, and returns the exit status.
inline int conclude_check(Invocation& call, const reach::NamedMachine& named,
                          const reach::Safety& safety) {
  if (safety.verdict == reach::Verdict::safe) return kExitDone;
  if (safety.verdict == reach::Verdict::unsafe) {
    const auto has_no_reset = [](const network::Latch& latch) { return !latch.reset; };
    if (safety.reset_steps == 0 && std::ranges::any_of(named.machine.latches(), has_no_reset)) {
      call.notice(
          "some latches have no start value, and may start at either; give them one with --start, "
          "or a reset sequence with --reset");
    }
    return kExitNo;
  }
  call.notice(safety.stopped != StopReason::none
                  ? Stopped(safety.stopped).what()
                  : "the search cannot go further within the memory limit; raise --memory");
  return kExitPartial;
}

}  // namespace bddstream::tools

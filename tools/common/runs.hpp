#pragma once

// How the commands that run circuits in steps show a run. It is all inline, as circuits.hpp is.

#include <algorithm>
#include <string>
#include <vector>

#include "libproblem/reach/safety.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/json.hpp"

namespace bddstream::tools {

/// make_machine(), with a notice of what it takes loosely.
inline reach::Machine read_machine(Invocation& call, const network::Netlist& netlist,
                                   const std::string& file) {
  reach::Machine machine = reach::make_machine(netlist, file);
  if (std::ranges::any_of(netlist.latches(), &network::CutLatch::asynchronous)) {
    call.notice(file + ": asynchronous sets and resets are taken to act at the clock's edge");
  }
  return machine;
}

/// The inputs of a netlist that are not latches.
inline std::vector<network::NetId> true_inputs(const network::Netlist& netlist) {
  std::vector<bool> is_latch(netlist.input_count());
  for (const network::CutLatch& latch : netlist.latches()) is_latch[latch.state] = true;
  std::vector<network::NetId> inputs;
  for (network::NetId input = 0; input < netlist.input_count(); ++input) {
    if (!is_latch[input]) inputs.push_back(input);
  }
  return inputs;
}

/// The choices that make up a run: where the latches without a reset value start, and the inputs
/// of each step, but for the clock.
class RunReport {
 public:
  RunReport(const network::Netlist& netlist, const reach::Trace& trace)
      : netlist_(netlist), trace_(trace), inputs_(true_inputs(netlist)) {
    const std::vector<bool> is_clock = only_clocks(netlist);
    std::erase_if(inputs_, [&](network::NetId input) { return is_clock[input]; });
    for (const network::CutLatch& latch : netlist.latches()) {
      if (!latch.reset) unset_.push_back(latch.state);
    }
  }

  /// A line "start" if some latch has no reset value, and a table with a column for each input.
  void write_table(Output& output) const {
    std::string line = "start";
    for (const auto latch : unset_) line += ' ' + name(latch) + (trace_[0][latch] ? "=1" : "=0");
    if (!unset_.empty()) output.write(line + '\n');

    std::vector<std::string> heads{"step"};
    heads[0].resize(std::max(heads[0].size(), std::to_string(trace_.size()).size()), ' ');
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
      write_row(std::to_string(step),
                [&](std::size_t i) { return trace_[step][inputs_[i]] ? '1' : '0'; });
    }
  }

  /// `members`, then "start" and "trace", which are empty if there is no run.
  void write_as_json(Output& output, Json members) const {
    members["start"] = trace_.empty() ? Json::object() : values(unset_, 0);
    write_json(output, members, "trace", trace_.size(),
               [&](std::size_t step) { return values(inputs_, step); });
  }

 private:
  [[nodiscard]] std::string name(network::NetId input) const {
    return format_name(netlist_[input].name);
  }

  [[nodiscard]] Json values(const std::vector<network::NetId>& inputs, std::size_t step) const {
    Json::object_t object;  // Json's own insertion would search all the names so far.
    for (const auto input : inputs)
      object.emplace_back(netlist_[input].name, trace_[step][input] ? 1 : 0);
    return object;
  }

  const network::Netlist& netlist_;
  const reach::Trace& trace_;
  std::vector<network::NetId> inputs_;
  std::vector<network::NetId> unset_;
};

/// The names of the properties that fail at the end of the trace.
inline std::vector<std::string> failing_names(const network::Netlist& netlist,
                                              const reach::Trace& trace) {
  if (trace.empty()) return {};
  const std::vector<network::Port> properties = reach::properties(netlist);
  std::vector<std::string> names;
  for (const std::size_t i : reach::failing_properties(netlist, trace.back()))
    names.push_back(properties[i].name);
  return names;
}

/// The same with a space before each.
inline std::string failing_words(const network::Netlist& netlist, const reach::Trace& trace) {
  std::string words;
  for (const std::string& name : failing_names(netlist, trace)) words += ' ' + format_name(name);
  return words;
}

/// Adds "steps" if there is a trace, or under `bound` how far an undecided check has come.
inline void add_steps(Json& members, const reach::Safety& safety, const std::string& bound) {
  if (safety.verdict == reach::Verdict::unsafe) members["steps"] = safety.trace.size() - 1;
  if (safety.verdict == reach::Verdict::undecided && safety.first_open_step > 0) {
    members[bound] = safety.first_open_step - 1;
  }
}

/// Says why a check is undecided, and returns the exit status.
inline int conclude_check(Invocation& call, const reach::Safety& safety) {
  if (safety.verdict == reach::Verdict::safe) return kExitDone;
  if (safety.verdict == reach::Verdict::unsafe) return kExitNo;
  call.notice(safety.stopped != StopReason::none
                  ? Stopped(safety.stopped).what()
                  : "the search cannot go further within the memory limit; raise --memory");
  return kExitPartial;
}

}  // namespace bddstream::tools

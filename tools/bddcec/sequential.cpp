#include "tools/bddcec/sequential.hpp"

#include <string>
#include <vector>

#include "tools/common/runs.hpp"

namespace bddstream::tools {
namespace {

using reach::Verdict;

std::string verdict_word(Verdict verdict) {
  if (verdict == Verdict::undecided) return "undecided";
  return verdict == Verdict::safe ? "equivalent" : "different";
}

std::string verdict_line(const reach::NamedMachine& pair, const reach::Safety& safety) {
  std::string line = verdict_word(safety.verdict);
  if (safety.verdict == Verdict::safe) {
    const std::string outputs = std::to_string(pair.property_names.size());
    line += ": " + outputs + " of " + outputs + " outputs equal on every input sequence from reset";
    if (!pair.machine.start.alike.empty()) line += ", where latches without a value start alike";
  } else if (safety.verdict == Verdict::unsafe) {
    line += ':' + failing_words(pair, safety) + " at step " + std::to_string(safety.bad_step());
  } else if (safety.first_open_step > 0) {
    line += ": equal up to " + std::to_string(safety.first_open_step - 1) + " steps";
  }
  return line + '\n';
}

void report(Invocation& call, const std::array<equivalence::Side, 2>& sides,
            const reach::NamedMachine& pair, const reach::Safety& safety) {
  const RunReport run(pair, safety);
  if (!call.has("json")) {
    if (safety.verdict == Verdict::unsafe) run.write_table(call.output());
    return call.output().write(verdict_line(pair, safety));
  }
  Json members{{"verdict", verdict_word(safety.verdict)},
               {"files", Json::array({sides[0].file, sides[1].file})},
               {"check", "sequential"}};
  add_steps(members, safety, "equal-up-to");
  members["different"] = failing_names(pair, safety);
  run.write_as_json(call.output(), members);
}

/// Circuits that have no outputs are compared by their bad states, in order.
void pair_bad_states(const std::array<equivalence::Side, 2>& sides, equivalence::PortPairs& ports) {
  std::array<std::vector<std::size_t>, 2> places;
  for (const int side : {0, 1}) {
    const auto outputs = sides[side].netlist.outputs();
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      if (outputs[i].role == network::Role::bad_state) places[side].push_back(i);
    }
  }
  if (places[0].size() != places[1].size()) {
    throw Error(sides[0].file + " and " + sides[1].file +
                ": there are no outputs, and the numbers of bad states differ");
  }
  for (std::size_t i = 0; i < places[0].size(); ++i) {
    ports.outputs.emplace_back(places[0][i], places[1][i]);
  }
}

/// A check, with the machine that its trace is of.
struct Checked {
  reach::NamedMachine pair;
  reach::Safety safety;
};

// The circuits are equivalent if some choice of the unspecified next values makes them so, and
// different if some input sequence tells them apart under every choice.
Checked check_pair(const Invocation& call, const reach::CircuitPair& circuits) {
  reach::SafetyOptions options;
  options.sets.functions.threads = call.jobs(0);
  const auto check = [&](reach::Unspecified unspecified) {
    Checked checked{side_by_side(circuits, start_options(call), unspecified), {}};
    checked.safety = reach::check_safety(checked.pair.machine, options);
    return checked;
  };
  Checked checked = check(reach::Unspecified::as_partner);
  if (checked.safety.verdict != Verdict::unsafe || checked.pair.unspecified.empty()) return checked;
  checked = check(reach::Unspecified::unknown);
  if (checked.safety.verdict != Verdict::safe) return checked;
  checked = check(reach::Unspecified::as_written);
  if (checked.safety.verdict != Verdict::unsafe) return checked;
  const std::vector<network::Node>& latches = checked.pair.unspecified;
  throw Error(checked.pair.files + ": the verdict depends on the unspecified next value of " +
              quote(checked.pair.variable_names[latches[0] - 1]) +
              (latches.size() > 1 ? " or of other latches" : "") +
              "; replace the x or .exdc with the value that the other circuit takes");
}

}  // namespace

int compare_sequentially(Invocation& call, const std::array<equivalence::Side, 2>& sides,
                         equivalence::Matching matching) {
  const auto& [first, second] = sides;
  const std::string files = first.file + " and " + second.file;
  equivalence::PortPairs ports = match_ports(first, second, matching, equivalence::Latches::apart);
  if (ports.outputs.empty()) pair_bad_states(sides, ports);
  if (ports.outputs.empty()) throw Error(files + ": there are no outputs to compare");
  call.output();  // A file that cannot be written is an error before the work, and not after it.

  const auto [pair, safety] = check_pair(
      call,
      {{first.netlist, first.file}, {second.netlist, second.file}, ports.inputs, ports.outputs});
  refuse_vacuous(safety, pair.files);
  report(call, sides, pair, safety);
  return conclude_check(call, pair, safety);
}

}  // namespace bddstream::tools

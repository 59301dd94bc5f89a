#include "tools/bddcec/sequential.hpp"

#include <algorithm>
#include <string>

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
  } else if (safety.verdict == Verdict::unsafe) {
    line +=
        ':' + failing_words(pair, safety) + " at step " + std::to_string(safety.trace.size() - 1);
  } else if (safety.first_open_step > 0) {
    line += ": equal up to " + std::to_string(safety.first_open_step - 1) + " steps";
  }
  return line + '\n';
}

void report(Invocation& call, const std::array<equivalence::Side, 2>& sides,
            const reach::NamedMachine& pair, const reach::Safety& safety) {
  const RunReport run(pair, safety.trace);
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

}  // namespace

int compare_sequentially(Invocation& call, const std::array<equivalence::Side, 2>& sides,
                         equivalence::Matching matching) {
  const auto& [first, second] = sides;
  const std::string files = first.file + " and " + second.file;
  const equivalence::PortPairs ports =
      match_ports(first, second, matching, equivalence::Latches::apart);
  if (ports.outputs.empty()) throw Error(files + ": there are no outputs to compare");
  const reach::NamedMachine pair = reach::side_by_side(first.netlist, first.file, second.netlist,
                                                       second.file, ports.inputs, ports.outputs);
  note_asynchronous(call, pair, files);
  call.output();  // A file that cannot be written is an error before the work, and not after it.

  reach::SafetyOptions options;
  options.sets.functions.threads = call.jobs(2);
  const reach::Safety safety = reach::check_safety(pair.machine, options);
  report(call, sides, pair, safety);
  const auto has_no_reset = [](const network::Latch& latch) { return !latch.reset; };
  if (safety.verdict == Verdict::unsafe &&
      std::ranges::any_of(pair.machine.latches(), has_no_reset)) {
    call.notice("latches without a reset value start at either value, in each circuit by itself");
  }
  return conclude_check(call, safety);
}

}  // namespace bddstream::tools

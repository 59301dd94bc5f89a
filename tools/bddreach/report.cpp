#include "tools/bddreach/report.hpp"

#include <algorithm>
#include <vector>

#include "tools/common/runs.hpp"

namespace bddstream::tools {
namespace {

using reach::Verdict;

std::string word_for(Verdict verdict) {
  return verdict == Verdict::safe ? "safe" : verdict == Verdict::unsafe ? "unsafe" : "undecided";
}

std::string bits_of(const std::vector<std::size_t>& inputs, const reach::Choices& chosen) {
  std::string line;
  for (const std::size_t input : inputs)
    line += std::ranges::binary_search(chosen, input + 1) ? '1' : '0';
  return line + '\n';
}

}  // namespace

// A bound has a key of its own, so that no script takes it for the exact number. Counts are strings
// in JSON, because many readers round numbers above 2^53.
std::string states_report(const reach::NamedMachine& named, const reach::ReachableStates& reached,
                          bool as_json) {
  const std::string bound = reached.stopped() == StopReason::none ? "" : "-at-least";
  const Json members{{"states" + bound, reached.extent().states.get_str()},
                     {"depth" + bound, reached.extent().depth},
                     {"latches", named.machine.latches().size()}};
  if (as_json) return json_line(members) + '\n';
  std::string text;
  for (auto member = members.begin(); member != members.end(); ++member) {
    text += member.key() + ' ' +
            (member->is_string() ? member->get<std::string>() : member->dump()) + '\n';
  }
  return text;
}

void write_safety(Output& output, const reach::NamedMachine& named, const reach::Safety& safety) {
  output.write(word_for(safety.verdict));
  if (safety.verdict == Verdict::undecided && safety.first_open_step > 0) {
    output.write("\nsafe up to " + std::to_string(safety.first_open_step - 1) + " steps");
  }
  if (safety.verdict != Verdict::unsafe) return output.write("\n");
  output.write(' ' + std::to_string(safety.bad_step()) + "\nbad" + failing_words(named, safety) +
               '\n');
  RunReport(named, safety).write_table(output);
}

void write_safety_json(Output& output, const reach::NamedMachine& named,
                       const reach::Safety& safety) {
  Json members{{"verdict", word_for(safety.verdict)}};
  add_steps(members, safety, "safe-up-to");
  members["bad"] = failing_names(named, safety);
  RunReport(named, safety).write_as_json(output, members);
}

void write_witness(Output& output, const reach::NamedMachine& named, const reach::Safety& safety) {
  if (safety.verdict != Verdict::unsafe) {
    const std::string status = safety.verdict == Verdict::safe ? "0" : "2";
    for (std::size_t i = 0; i < named.property_names.size(); ++i)
      output.write(status + "\nb" + std::to_string(i) + "\n.\n");
    return;
  }
  const std::size_t property = named.failing(safety.last_step).at(0);
  std::string start;
  for (const network::Latch& latch : named.machine.latches()) {
    const bool is_chosen = std::ranges::binary_search(safety.trace[0], latch.state);
    start += latch.reset.value_or(is_chosen) ? '1' : '0';
  }
  output.write("1\nb" + std::to_string(property) + '\n' + start + '\n');
  const std::vector<std::size_t> inputs = inputs_of_run(named, safety.trace);
  for (const reach::Choices& step : safety.trace) output.write(bits_of(inputs, step));
  output.write(".\n");
}

}  // namespace bddstream::tools

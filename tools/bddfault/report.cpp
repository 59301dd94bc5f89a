#include "tools/bddfault/report.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "tools/common/circuits.hpp"
#include "tools/common/json.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

using counting::Finding;
using test_patterns::Fault;
using Place = test_patterns::Line::Place;

enum class Status : std::uint8_t { detected, redundant, missed, undecided };
constexpr std::array kStatusNames = {"detected", "redundant", "missed", "undecided"};

Status status(const FaultReport& report, std::size_t i) {
  const Finding& tests = report.tests[i];
  if (!tests.example) return tests.is_empty() ? Status::redundant : Status::undecided;
  return report.graded && !(*report.graded)[i].example ? Status::missed : Status::detected;
}

std::string status_text(const FaultReport& report, std::size_t i) {
  return kStatusNames[static_cast<std::size_t>(status(report, i))];
}

class Coverage {
 public:
  Coverage(const FaultReport& report, bool collapsed) : collapsed_(collapsed) {
    std::array<std::size_t, kStatusNames.size()> counts = {};
    for (std::size_t i = 0; i < report.classes.size(); ++i) {
      counts[static_cast<std::size_t>(status(report, i))] +=
          collapsed ? 1 : report.classes[i].size();
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
      total_ += counts[i];
      if (report.graded || static_cast<Status>(i) != Status::missed)
        parts_.emplace_back(kStatusNames[i], counts[i]);
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text = "# " + std::to_string(total_) + (collapsed_ ? " classes: " : " faults: ");
    for (const auto& [name, count] : parts_) text += std::to_string(count) + ' ' + name + ", ";
    return text + "coverage " + percent() + "%\n";
  }

  [[nodiscard]] Json json() const {
    Json json = {{"total", total_}};
    for (const auto& [name, count] : parts_) json[name] = count;
    json["coverage_percent"] = json_number(percent());
    return json;
  }

 private:
  [[nodiscard]] std::string percent() const {
    return format_percent(total_ == 0 ? 10'000 : 10'000 * parts_[0].second / total_);
  }

  bool collapsed_;
  std::size_t total_ = 0;
  std::vector<std::pair<const char*, std::size_t>> parts_;  // The detected come first.
};

// a/0 for a stem, a->g/0 for a pin, a->g:2/0 if g reads a twice, and a->(y)/0 for an output.
std::string fault_text(const test_patterns::Wiring& wiring, const Fault& fault) {
  const network::Netlist& netlist = wiring.netlist();
  const test_patterns::Line& line = fault.line;
  std::string text = format_name(netlist[line.net].name);
  if (line.place == Place::pin) {
    text += "->" + format_name(netlist[line.gate].name);
    if (wiring.is_simple(line.gate) &&
        std::ranges::count(netlist[line.gate].fanins, line.net, &network::Literal::net) > 1) {
      text += ':' + std::to_string(line.index + 1);
    }
  } else if (line.place == Place::port) {
    text += "->(" + format_name(netlist.outputs()[line.index].name) + ')';
  }
  return text + (fault.stuck_at ? "/1" : "/0");
}

Json fault_json(const network::Netlist& netlist, const Fault& fault) {
  const test_patterns::Line& line = fault.line;
  Json json = {{"net", netlist[line.net].name}};
  if (line.place == Place::pin) {
    json["gate"] = netlist[line.gate].name;
    json["pin"] = line.index + 1;
  } else if (line.place == Place::port) {
    json["output"] = netlist.outputs()[line.index].name;
  }
  json["stuck_at"] = fault.stuck_at ? 1 : 0;
  return json;
}

std::string class_row(const FaultReport& report, std::size_t index) {
  const test_patterns::FaultClass& faults = report.classes[index];
  const Finding& tests = report.tests[index];
  std::string row = fault_text(report.wiring, faults[0]) + '\t';
  row += tests.example ? counting::format_pattern(*tests.example) : status_text(report, index);
  row += '\t';
  row += tests.count ? counting::format_share(*tests.count, report.wiring.netlist().input_count())
                     : "-";
  for (std::size_t i = 1; i < faults.size(); ++i) {
    row += (i == 1 ? '\t' : ' ') + fault_text(report.wiring, faults[i]);
  }
  return row + '\n';
}

Json class_json(const FaultReport& report, std::size_t index) {
  const network::Netlist& netlist = report.wiring.netlist();
  const Finding& tests = report.tests[index];
  Json json = {{"status", status_text(report, index)},
               {"pattern", nullptr},
               {"count", nullptr},
               {"probability", nullptr}};
  if (tests.example) json["pattern"] = counting::format_pattern(*tests.example);
  if (tests.count) {
    json["count"] = tests.count->get_str();
    json["probability"] = json_number(counting::format_share(*tests.count, netlist.input_count()));
  }
  for (const Fault& fault : report.classes[index])
    json["faults"].push_back(fault_json(netlist, fault));
  return json;
}

std::string inputs_line(const network::Netlist& netlist) {
  std::string line = "# inputs:";
  for (const network::Net& input : netlist.inputs()) line += ' ' + format_name(input.name);
  return line + '\n';
}

std::string coverage_lines(const FaultReport& report) {
  return Coverage(report, false).text() + Coverage(report, true).text();
}

}  // namespace

void write_fault_table(const FaultReport& report, Output& output) {
  output.write(inputs_line(report.wiring.netlist()));
  output.write("# fault\tpattern\tprobability\tequivalent faults\n");
  for (std::size_t i = 0; i < report.classes.size(); ++i) {
    if (!report.graded || status(report, i) != Status::detected) output.write(class_row(report, i));
  }
  output.write(coverage_lines(report));
}

void write_test_set(const FaultReport& report, std::span<const network::Pattern> patterns,
                    Output& output) {
  output.write(inputs_line(report.wiring.netlist()));
  for (const network::Pattern& pattern : patterns)
    output.write(counting::format_pattern(pattern) + '\n');
  output.write(coverage_lines(report));
}

void write_fault_json(const FaultReport& report, Output& output) {
  const Json json = {{"inputs", input_names(report.wiring.netlist())},
                     {"uncollapsed", Coverage(report, false).json()},
                     {"collapsed", Coverage(report, true).json()}};
  write_json(output, json, "classes", report.classes.size(),
             [&](std::size_t i) { return class_json(report, i); });
}

}  // namespace bddstream::tools

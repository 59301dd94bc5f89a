#include "tools/bddfault/report.hpp"

#include <algorithm>
#include <string>

#include "bddstream/text.hpp"

namespace bddstream::tools {
namespace {

using check::Fault;
using check::Finding;
using check::format_name;
using Place = check::Line::Place;

struct Coverage {
  std::size_t detected = 0;
  std::size_t redundant = 0;
  std::size_t undecided = 0;

  [[nodiscard]] std::size_t total() const { return detected + redundant + undecided; }

  // Rounded down, so that only full coverage reads as 100.
  [[nodiscard]] std::string percent() const {
    const std::size_t hundredths = total() == 0 ? 10'000 : 10'000 * detected / total();
    return std::to_string(hundredths / 100) + '.' +
           std::to_string(100 + hundredths % 100).substr(1);
  }

  [[nodiscard]] std::string text(const std::string& unit) const {
    return "# " + std::to_string(total()) + ' ' + unit + ": " + std::to_string(detected) +
           " detected, " + std::to_string(redundant) + " redundant, " + std::to_string(undecided) +
           " undecided, coverage " + percent() + "%\n";
  }

  [[nodiscard]] std::string json() const {
    return R"({"total": )" + std::to_string(total()) + R"(, "detected": )" +
           std::to_string(detected) + R"(, "redundant": )" + std::to_string(redundant) +
           R"(, "undecided": )" + std::to_string(undecided) + R"(, "coverage_percent": )" +
           percent() + '}';
  }
};

Coverage coverage(const FaultReport& report, bool collapsed) {
  Coverage sum;
  for (std::size_t i = 0; i < report.classes.size(); ++i) {
    const Finding& tests = report.tests[i];
    (tests.example      ? sum.detected
     : tests.is_empty() ? sum.redundant
                        : sum.undecided) += collapsed ? 1 : report.classes[i].size();
  }
  return sum;
}

std::string status(const Finding& tests) {
  if (tests.example) return "detected";
  return tests.is_empty() ? "redundant" : "undecided";
}

// a/0 for a stem, a->g/0 for a pin, a->g:2/0 if g reads a twice, and a->(y)/0 for an output.
std::string fault_text(const check::Wiring& wiring, const Fault& fault) {
  const network::Netlist& netlist = wiring.netlist();
  const check::Line& line = fault.line;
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

std::string fault_json(const network::Netlist& netlist, const Fault& fault) {
  const check::Line& line = fault.line;
  std::string text = R"({"net": )" + json_string(netlist[line.net].name);
  if (line.place == Place::pin) {
    text += R"(, "gate": )" + json_string(netlist[line.gate].name) + R"(, "pin": )" +
            std::to_string(line.index + 1);
  } else if (line.place == Place::port) {
    text += R"(, "output": )" + json_string(netlist.outputs()[line.index].name);
  }
  return text + (fault.stuck_at ? R"(, "stuck_at": 1})" : R"(, "stuck_at": 0})");
}

std::string class_row(const check::Wiring& wiring, const check::FaultClass& faults,
                      const Finding& tests) {
  std::string row = fault_text(wiring, faults[0]) + '\t';
  row += tests.example ? check::format_pattern(*tests.example) : status(tests);
  row += '\t';
  row += tests.count ? check::format_share(*tests.count, wiring.netlist().input_count()) : "-";
  for (std::size_t i = 1; i < faults.size(); ++i) {
    row += (i == 1 ? '\t' : ' ') + fault_text(wiring, faults[i]);
  }
  return row + '\n';
}

std::string class_json(const network::Netlist& netlist, const check::FaultClass& faults,
                       const Finding& tests) {
  const std::string null = "null";
  std::string text =
      R"({"status": )" + json_string(status(tests)) + R"(, "pattern": )" +
      (tests.example ? json_string(check::format_pattern(*tests.example)) : null) +
      R"(, "count": )" + (tests.count ? json_string(tests.count->get_str()) : null) +
      R"(, "probability": )" +
      (tests.count ? check::format_share(*tests.count, netlist.input_count()) : null);
  for (std::size_t i = 0; i < faults.size(); ++i) {
    text += (i == 0 ? R"(, "faults": [)" : ", ") + fault_json(netlist, faults[i]);
  }
  return text + "]}";
}

}  // namespace

void write_fault_table(const FaultReport& report, Output& output) {
  const network::Netlist& netlist = report.wiring.netlist();
  output.write("# inputs:");
  for (const network::Net& input : netlist.nets().first(netlist.input_count())) {
    output.write(' ' + format_name(input.name));
  }
  output.write("\n# fault\tpattern\tprobability\tequivalent faults\n");
  for (std::size_t i = 0; i < report.classes.size(); ++i) {
    output.write(class_row(report.wiring, report.classes[i], report.tests[i]));
  }
  output.write(coverage(report, false).text("faults"));
  output.write(coverage(report, true).text("classes"));
}

void write_fault_json(const FaultReport& report, Output& output) {
  const network::Netlist& netlist = report.wiring.netlist();
  output.write("{\n  \"inputs\": [");
  for (network::NetId input = 0; input < netlist.input_count(); ++input) {
    output.write((input == 0 ? "" : ", ") + json_string(netlist[input].name));
  }
  output.write("],\n  \"uncollapsed\": " + coverage(report, false).json());
  output.write(",\n  \"collapsed\": " + coverage(report, true).json());
  output.write(",\n  \"classes\": [");
  for (std::size_t i = 0; i < report.classes.size(); ++i) {
    output.write(i == 0 ? "\n    " : ",\n    ");
    output.write(class_json(netlist, report.classes[i], report.tests[i]));
  }
  output.write("\n  ]\n}\n");
}

}  // namespace bddstream::tools

#include "tools/bddcec/report.hpp"

#include "bddstream/text.hpp"

namespace bddstream::tools {
namespace {

using check::format_name;

std::string verdict(const check::Comparison& comparison) {
  if (comparison.different() > 0) return "different";
  return comparison.undecided() > 0 ? "undecided" : "equivalent";
}

std::string status(const check::Finding& difference) {
  if (difference.example) return "different";
  return difference.is_empty() ? "equal" : "undecided";
}

// Counts are strings, because many JSON readers round numbers above 2^53.
std::string count_json(const std::optional<mpz_class>& count, std::size_t inputs) {
  if (!count) return R"("count": null, "share": null)";
  return R"("count": ")" + count->get_str() + R"(", "share": )" +
         check::format_share(*count, inputs);
}

}  // namespace

bool ComparisonReport::first_value(std::size_t output, const std::vector<bool>& inputs) const {
  return simulate(miter_.netlist, inputs)[miter_.pairs[output][0].net];
}

std::string ComparisonReport::extent_text(const mpz_class& count) const {
  const std::size_t inputs = miter_.netlist.input_count();
  return " on " + count.get_str() + " of 2^" + std::to_string(inputs) + " inputs (" +
         check::format_share(100 * count, inputs) + "%)";
}

std::string ComparisonReport::output_text(std::size_t output,
                                          const check::Finding& difference) const {
  const auto& [first, second] = miter_.pairs[output];
  std::string text = format_name(first.name);
  if (second.name != first.name) text += " / " + format_name(second.name);
  text += ": " + status(difference);
  if (!difference.example) return text + '\n';

  text += difference.count ? extent_text(*difference.count) : ", inputs not counted";
  const std::vector<bool>& example = *difference.example;
  const bool value = first_value(output, example);
  text += "\n  " + files_[0] + (value ? " gives 1 and " : " gives 0 and ") + files_[1] +
          (value ? " gives 0 at" : " gives 1 at");
  for (network::NetId input = 0; input < example.size(); ++input) {
    text += ' ' + format_name(miter_.netlist[input].name) + (example[input] ? "=1" : "=0");
  }
  return text + '\n';
}

std::string ComparisonReport::verdict_text(const check::Comparison& comparison) const {
  const std::size_t different = comparison.different();
  const std::size_t undecided = comparison.undecided();
  const std::size_t unchecked = miter_.pairs.size() - comparison.outputs.size();
  std::string text = verdict(comparison);
  if (different > 0 && comparison.total) text += extent_text(*comparison.total);
  text += ": " + std::to_string(comparison.outputs.size() - different - undecided) + " of " +
          std::to_string(miter_.pairs.size()) + " outputs equal";
  if (different > 0) text += ", " + std::to_string(different) + " different";
  if (undecided > 0) text += ", " + std::to_string(undecided) + " undecided";
  if (unchecked > 0) text += ", " + std::to_string(unchecked) + " not checked";
  return text + '\n';
}

std::string ComparisonReport::output_json(std::size_t output,
                                          const check::Finding& difference) const {
  const auto& [first, second] = miter_.pairs[output];
  std::string text = R"({"name": )" + json_string(first.name) + R"(, "partner": )" +
                     json_string(second.name) + R"(, "status": ")" + status(difference) + "\", " +
                     count_json(difference.count, miter_.netlist.input_count());
  if (!difference.example) return text + '}';

  const std::vector<bool>& example = *difference.example;
  text += first_value(output, example) ? R"(, "values": [1, 0])" : R"(, "values": [0, 1])";
  text += R"(, "counterexample": {)";
  for (network::NetId input = 0; input < example.size(); ++input) {
    if (input > 0) text += ", ";
    text += json_string(miter_.netlist[input].name) + (example[input] ? ": 1" : ": 0");
  }
  return text + "}}";
}

std::string ComparisonReport::json(const check::Comparison& comparison) const {
  const std::size_t inputs = miter_.netlist.input_count();
  std::string text = "{\n  \"verdict\": " + json_string(verdict(comparison)) + ",\n  \"files\": [" +
                     json_string(files_[0]) + ", " + json_string(files_[1]) +
                     "],\n  \"inputs\": " + std::to_string(inputs);
  if (comparison.total) text += ",\n  \"total\": {" + count_json(comparison.total, inputs) + '}';
  text += ",\n  \"outputs\": [";
  for (std::size_t i = 0; i < comparison.outputs.size(); ++i) {
    text += (i == 0 ? "\n    " : ",\n    ") + output_json(i, comparison.outputs[i]);
  }
  return text + "\n  ]\n}\n";
}

}  // namespace bddstream::tools

#include "tools/bddcec/report.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "tools/common/circuits.hpp"
#include "tools/common/json.hpp"

namespace bddstream::tools {
namespace {

using counting::Finding;
using equivalence::Difference;
using equivalence::Miter;

std::string verdict(const ComparisonReport& report, const equivalence::Comparison& comparison) {
  if (report.is_different(comparison)) return "different";
  return comparison.undecided() > 0 ? "undecided" : "equivalent";
}

std::string status(const Finding& difference) {
  if (difference.example) return "different";
  return difference.is_empty() ? "equal" : "undecided";
}

bool is_control(const Miter& miter, const Difference& difference) {
  return difference.output >= miter.outputs() - miter.controls;
}

/// Clocks, sets and resets are listed only if they are not known to be equal.
bool is_shown(const Miter& miter, const Difference& difference) {
  return !is_control(miter, difference) || !difference.is_empty();
}

std::string pair_text(const std::string& name, const std::string& partner) {
  return format_name(name) + (partner == name ? "" : " / " + format_name(partner));
}

std::string name_text(const Miter& miter, const Difference& difference) {
  const auto& [name, partner] = miter.output_names[difference.output];
  return pair_text(name, partner);
}

std::string extent_text(const mpz_class& count, std::size_t inputs) {
  return " on " + count.get_str() + " of 2^" + std::to_string(inputs) + " inputs (" +
         counting::format_share(100 * count, inputs) + "%)";
}

/// A bound on a large design is a short number times a long power of two.
std::string bound_text(const mpz_class& bound) {
  constexpr std::size_t kFewestZeros = 20;
  const std::size_t zeros = bound == 0 ? 0 : mpz_scan1(bound.get_mpz_t(), 0);
  if (zeros < kFewestZeros) return bound.get_str();
  const mpz_class odd = bound >> zeros;
  return (odd == 1 ? "" : odd.get_str() + '*') + "2^" + std::to_string(zeros);
}

std::string bounds_text(const Finding& difference, std::size_t inputs) {
  std::string text = " on at least " + bound_text(difference.at_least);
  if (difference.at_most && *difference.at_most != mpz_class(1) << inputs) {
    text += " and at most " + bound_text(*difference.at_most);
  }
  return text + " of 2^" + std::to_string(inputs) + " inputs";
}

std::string example_text(const ComparisonReport& report, const Difference& difference) {
  constexpr std::size_t kWidth = 100;
  const bool value = difference.first_value;
  std::string text;
  std::string line = "  " + report.files[0] + (value ? " gives 1 and " : " gives 0 and ") +
                     report.files[1] + (value ? " gives 0 at" : " gives 1 at");
  if (difference.cause.empty()) line += " every input";
  for (const network::Assignment fixed : difference.cause) {
    const std::string word = ' ' + format_name(report.miter.input_names[fixed.variable - 1]) +
                             (fixed.value ? "=1" : "=0");
    if (line.size() + word.size() > kWidth) text += std::exchange(line, "   ") + '\n';
    line += word;
  }
  return text + line + '\n';
}

std::string latches_text(const ComparisonReport& report) {
  constexpr std::size_t kMostListed = 10;
  const std::span<const equivalence::LatchDifference> all = report.miter.latches.differences;
  std::string text;
  for (const equivalence::LatchDifference& latch : all.first(std::min(all.size(), kMostListed))) {
    text += "latch " + pair_text(latch.name, latch.partner) + ": " + latch.property + " is " +
            format_name(latch.values.first) + " in " + report.files[0] + " and " +
            format_name(latch.values.second) + " in " + report.files[1] + '\n';
  }
  if (all.size() <= kMostListed) return text;
  return text + "and " + std::to_string(all.size() - kMostListed) + " more, which --json lists\n";
}

// Counts are strings, because many JSON readers round numbers above 2^53.
Json count_json(const Finding& difference, std::size_t inputs) {
  if (const auto& count = difference.count) {
    return {{"count", count->get_str()},
            {"share", json_number(counting::format_share(*count, inputs))}};
  }
  return {{"count", nullptr},
          {"share", nullptr},
          {"at_least", difference.at_least.get_str()},
          {"at_most", difference.at_most.value_or(mpz_class(1) << inputs).get_str()}};
}

Json output_json(const Miter& miter, const Difference& difference) {
  const auto& [name, partner] = miter.output_names[difference.output];
  Json json = {{"name", name}, {"partner", partner}, {"status", status(difference)}};
  json.update(count_json(difference, miter.input_names.size()));
  if (!difference.example) return json;

  json["values"] = difference.first_value ? Json{1, 0} : Json{0, 1};
  Json::object_t example;  // Appending to it spares a search for each name.
  for (std::size_t i = 0; i < miter.input_names.size(); ++i) {
    example.emplace_back(miter.input_names[i], (*difference.example)[i] ? 1 : 0);
  }
  json["counterexample"] = std::move(example);
  Json& deciding = json["deciding"] = Json::array();
  for (const network::Assignment fixed : difference.cause) {
    deciding.push_back(miter.input_names[fixed.variable - 1]);
  }
  return json;
}

Json latches_json(const Miter& miter) {
  Json json = Json::array();
  for (const equivalence::LatchDifference& latch : miter.latches.differences) {
    json.push_back({{"name", latch.name},
                    {"partner", latch.partner},
                    {"property", latch.property},
                    {"values", latch.values}});
  }
  return json;
}

}  // namespace

bool ComparisonReport::is_different(const equivalence::Comparison& comparison) const {
  return comparison.different() > 0 || !miter.latches.differences.empty();
}

std::string ComparisonReport::output_text(const Difference& difference) const {
  if (!is_shown(miter, difference)) return "";
  const std::size_t inputs = miter.input_names.size();
  const std::string head = name_text(miter, difference) + ": " + status(difference);
  if (!difference.example) return head + '\n';
  const std::string example = example_text(*this, difference);
  if (difference.count) return head + extent_text(*difference.count, inputs) + '\n' + example;
  return head + ", inputs not counted\n" + example +
         (with_bounds ? "  they differ" + bounds_text(difference, inputs) + '\n' : "");
}

std::string ComparisonReport::early_text(const Difference& difference) const {
  return "found " + name_text(miter, difference) + " different; the full report follows\n" +
         example_text(*this, difference);
}

std::string ComparisonReport::verdict_text(const equivalence::Comparison& comparison) const {
  const std::size_t inputs = miter.input_names.size();
  const std::size_t different = comparison.different();
  const std::size_t undecided = comparison.undecided();
  const std::size_t ports = miter.outputs() - miter.controls;
  std::size_t unchecked = ports;
  std::size_t shown = 0;
  for (const Difference& difference : comparison.outputs) {
    unchecked -= is_control(miter, difference) ? 0 : 1;
    shown += is_shown(miter, difference) ? 1 : 0;
  }
  std::string text = latches_text(*this) + verdict(*this, comparison);
  if (const auto& total = comparison.total; total && different > 0) {
    text += total->count ? extent_text(*total->count, inputs) : bounds_text(*total, inputs);
  }
  text += ": " + std::to_string(shown - different - undecided) + " of " +
          std::to_string(shown + unchecked) + " outputs equal";
  if (different > 0) text += ", " + std::to_string(different) + " different";
  if (undecided > 0) text += ", " + std::to_string(undecided) + " undecided";
  if (unchecked > 0) text += ", " + std::to_string(unchecked) + " not checked";
  if (!miter.latches.differences.empty()) text += "; latches differ";
  if (const std::size_t open = miter.latches.open_starts; open > 0) {
    text += "; " + std::to_string(open) + (open == 1 ? " start value is" : " start values are") +
            " given by one circuit only";
  }
  return text + '\n';
}

void ComparisonReport::write_as_json(const equivalence::Comparison& comparison,
                                     Output& output) const {
  const std::size_t inputs = miter.input_names.size();
  Json json = {{"verdict", verdict(*this, comparison)}, {"files", files}, {"inputs", inputs}};
  if (miter.has_latches) {
    json["check"] = "combinational";
    json["latch_differences"] = latches_json(miter);
    json["open_start_values"] = miter.latches.open_starts;
  }
  if (comparison.total) json["total"] = count_json(*comparison.total, inputs);
  std::vector<const Difference*> shown;
  for (const Difference& difference : comparison.outputs) {
    if (is_shown(miter, difference)) shown.push_back(&difference);
  }
  write_json(output, json, "outputs", shown.size(),
             [&](std::size_t i) { return output_json(miter, *shown[i]); });
}

}  // namespace bddstream::tools

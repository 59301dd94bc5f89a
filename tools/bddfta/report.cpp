#include "tools/bddfta/report.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string_view>
#include <utility>

#include "bddstream/variables.hpp"
#include "tools/common/json.hpp"

namespace bddstream::tools {
namespace {

using open_psa::Model;

constexpr std::array<const char*, 6> kMeasures{"probability", "birnbaum", "criticality",
                                               "diagnosis",   "raw",      "rrw"};
using Measures = std::array<std::string, kMeasures.size()>;

std::string ratio(WideFloat above, WideFloat below, bool is_negative = false) {
  if (above.is_zero()) return below.is_zero() ? "nan" : "0";
  const std::string size = below.is_zero() ? "inf" : (above / below).to_string();
  return is_negative ? '-' + size : size;
}

Measures measures_of(const Model& model, const TopReport& top, std::size_t i) {
  const WideFloat event = model.chances[top.events[i]][1];
  const WideFloat whole = top.probability.least[1];
  const auto& [given, birnbaum] = top.influences.value()[i];
  return {event.to_string(),
          ratio(birnbaum.size, WideFloat(1.0), birnbaum.is_negative),
          ratio(event * birnbaum.size, whole, birnbaum.is_negative),
          ratio(event * given[1][1], whole),
          ratio(given[1][1], whole),
          ratio(whole, given[0][1])};
}

/// Bounds are widened by more than arithmetic and printing can have moved them.
std::array<std::string, 2> bounds_of(const TopReport& top) {
  const double margin = top.is_exact ? 0 : 1e-10;
  const auto& [least, most] = top.probability;
  return {(least[1] * WideFloat(1 - margin)).to_string(),
          std::min(most[1] * WideFloat(1 + margin), WideFloat(1.0)).to_string()};
}

mpz_class total_of(const std::vector<mpz_class>& counts) {
  return std::accumulate(counts.begin(), counts.end(), mpz_class());
}

void write_cut_sets(const Model& model, const TopReport& top, Output& output) {
  if (const auto& counts = top.cut_sets_by_order) {
    output.write("cut-sets " + total_of(*counts).get_str() + '\n');
    for (std::size_t order = 0; order < counts->size(); ++order) {
      if ((*counts)[order] != 0)
        output.write("order-" + std::to_string(order) + ' ' + (*counts)[order].get_str() + '\n');
    }
  }
  if (!top.listed) return;
  for (const auto& [events, probability] : *top.listed) {
    std::string line = "cut-set " + (model.has_probabilities ? probability.to_string() : "-");
    for (const auto event : events) line += ' ' + quote_name(model.netlist[event].name);
    output.write(line + '\n');
  }
}

template <class Texts>
std::string table_row(std::string first, const Texts& others, char separator) {
  for (const auto& text : others) (first += separator) += text;
  return first + '\n';
}

/// A spreadsheet would take some first characters for a formula or a number, even within quotes.
std::string csv_text(const std::string& name) {
  std::string text = name.find_first_of("=+-@.0123456789\t\r") == 0 ? "\"'" : "\"";
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

/// JSON has no infinity.
Json json_measure(const std::string& text) {
  return text == "nan" || text.ends_with("inf") ? Json() : json_number(text);
}

Json json_probability(const Model& model, const std::string& text) {
  return model.has_probabilities ? json_number(text) : Json();
}

Json json_of_cut_set(const Model& model, const fault_tree::CutSet& set) {
  Json names = Json::array();
  for (const auto event : set.events) names.push_back(model.netlist[event].name);
  return {{"probability", json_probability(model, set.probability.to_string())},
          {"events", std::move(names)}};
}

Json json_of_event(const Model& model, const TopReport& top, std::size_t i) {
  Json row = {{"event", model.netlist[top.events[i]].name}};
  const Measures measures = measures_of(model, top, i);
  for (std::size_t m = 0; m < measures.size(); ++m) row[kMeasures[m]] = json_measure(measures[m]);
  return row;
}

Json json_of_top(const Model& model, const TopReport& top) {
  const auto [lower, upper] = bounds_of(top);
  Json object = {{"top", top.name},
                 {"basic_events", top.events.size()},
                 {"probability", top.is_exact ? json_probability(model, lower) : Json()},
                 {"lower", json_probability(model, lower)},
                 {"upper", json_probability(model, upper)}};
  if (const auto& counts = top.cut_sets_by_order) {
    object["cut_sets"] = total_of(*counts).get_str();
    Json& orders = object["cut_sets_by_order"] = Json::array();
    for (const mpz_class& count : *counts) orders.push_back(count.get_str());
  }
  if (top.listed) {
    Json& sets = object["most_probable"] = Json::array();
    for (const fault_tree::CutSet& set : *top.listed) sets.push_back(json_of_cut_set(model, set));
  }
  if (top.influences) {
    Json& rows = object["importance"] = Json::array();
    for (std::size_t i = 0; i < top.events.size(); ++i)
      rows.push_back(json_of_event(model, top, i));
  }
  return object;
}

}  // namespace

void write_tops_as_text(const Model& model, std::span<const TopReport> tops, Output& output) {
  for (const TopReport& top : tops) {
    if (&top != tops.data()) output.write("\n");
    const auto [lower, upper] = bounds_of(top);
    output.write("top " + quote_name(top.name) + "\nbasic-events " +
                 std::to_string(top.events.size()) + '\n');
    if (model.has_probabilities)
      output.write("probability " + lower + (top.is_exact ? "" : ' ' + upper) + '\n');
    write_cut_sets(model, top, output);
    if (!top.influences) continue;
    output.write(table_row("event", kMeasures, '\t'));
    for (std::size_t i = 0; i < top.events.size(); ++i) {
      output.write(table_row(quote_name(model.netlist[top.events[i]].name),
                             measures_of(model, top, i), '\t'));
    }
  }
}

void write_tops_as_json(const Model& model, std::span<const TopReport> tops, Output& output) {
  write_json(output, Json::object(), "tops", tops.size(),
             [&](std::size_t i) { return json_of_top(model, tops[i]); });
}

void write_importance_as_csv(const Model& model, std::span<const TopReport> tops, Output& output) {
  output.write(table_row("top,event", kMeasures, ','));
  for (const TopReport& top : tops) {
    for (std::size_t i = 0; top.influences && i < top.events.size(); ++i) {
      const std::string names =
          csv_text(top.name) + ',' + csv_text(model.netlist[top.events[i]].name);
      output.write(table_row(names, measures_of(model, top, i), ','));
    }
  }
}

}  // namespace bddstream::tools

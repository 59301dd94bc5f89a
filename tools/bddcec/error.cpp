#include "tools/bddcec/error.hpp"

#include "bddstream/variables.hpp"
#include "libproblem/approximation/metrics.hpp"
#include "tools/common/circuits.hpp"
#include "tools/common/json.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

using approximation::Interval;
using approximation::Metrics;

constexpr std::array<std::pair<std::string_view, Interval Metrics::*>, 5> kMetrics{
    {{"error-rate", &Metrics::error_rate},
     {"mean-error", &Metrics::mean_error},
     {"mean-absolute-error", &Metrics::mean_absolute_error},
     {"mean-squared-error", &Metrics::mean_squared_error},
     {"worst-case-error", &Metrics::worst_case_error}}};

enum class Rounding : std::uint8_t { down, nearest, up };

/// To 12 significant digits, as printf's %.12g has it. A tie goes to the even digit.
std::string rounded_text(const mpq_class& value, Rounding rounding) {
  if (value == 0) return "0";
  const mpz_class least("100000000000");
  mpq_class unit = 1;
  while (abs(value) < unit * least) unit /= 10;
  while (abs(value) >= unit * least * 10) unit *= 10;
  const mpq_class units = value / unit;
  mpz_class digits;
  mpz_fdiv_q(digits.get_mpz_t(), units.get_num_mpz_t(), units.get_den_mpz_t());
  const int half = cmp(2 * (units - digits), 1);
  const bool nearer_above = half > 0 || (half == 0 && digits % 2 != 0);
  if (rounding == Rounding::up ? units != digits : rounding == Rounding::nearest && nearer_above)
    ++digits;
  std::array<char, 64> text{};
  gmp_snprintf(text.data(), text.size(), "%.12Fg", mpf_class(digits * unit, 128).get_mpf_t());
  return text.data();
}

std::string metric_text(const Metrics& metrics, Interval Metrics::*metric) {
  const auto& [least, most] = metrics.*metric;
  const bool is_known = metrics.stopped == StopReason::none;
  if (metric == &Metrics::worst_case_error)
    return least.get_str() + (is_known ? "" : ' ' + most.get_str());
  if (is_known) return rounded_text(least, Rounding::nearest);
  return rounded_text(least, Rounding::down) + ' ' + rounded_text(most, Rounding::up);
}

std::string metrics_text(const Metrics& metrics, const network::Netlist& exact) {
  std::string text;
  for (const auto& [key, metric] : kMetrics) {
    text.append(key).append(" ").append(metric_text(metrics, metric)).append("\n");
  }
  if (metrics.worst_input.empty()) return text;
  text += "worst-case-input";
  for (network::NetId input = 0; input < exact.input_count(); ++input) {
    text += ' ' + format_name(exact[input].name) + (metrics.worst_input[input] ? "=1" : "=0");
  }
  return text + '\n';
}

Json number_json(const mpq_class& value, Rounding rounding) {
  return {{"value", json_number(rounded_text(value, rounding))}, {"exact", value.get_str()}};
}

Json metrics_json(const Metrics& metrics, const std::string& word, const network::Netlist& exact) {
  Json json{{"word", word}, {"complete", metrics.stopped == StopReason::none}};
  for (const auto& [key, metric] : kMetrics) {
    const auto& [least, most] = metrics.*metric;
    json[std::string(key)] = metrics.stopped == StopReason::none
                                 ? number_json(least, Rounding::nearest)
                                 : Json{{"at-least", number_json(least, Rounding::down)},
                                        {"at-most", number_json(most, Rounding::up)}};
  }
  Json::object_t input;  // Appending to it spares a search for each name.
  for (network::NetId net = 0; net < metrics.worst_input.size(); ++net) {
    input.emplace_back(exact[net].name, metrics.worst_input[net] ? 1 : 0);
  }
  if (!input.empty()) json["worst-case-input"] = std::move(input);
  return json;
}

std::vector<approximation::Word> chosen_words(const Invocation& call,
                                              const equivalence::Side& exact) {
  std::vector<approximation::Word> words;
  for (const std::string& list : call.texts("word")) {
    std::vector<std::string> names;
    std::string_view rest = list;
    for (std::string name; !(name = take_name(rest, ",")).empty();) names.push_back(name);
    if (names.empty()) throw UsageError("--word takes the names of outputs");
    words.push_back(approximation::concatenation(exact.netlist, exact.is_verilog, names));
    words.back().name = list;
  }
  if (words.empty()) words = approximation::words_of(exact.netlist, exact.is_verilog);
  if (words.size() == 1 || !call.has("output")) return words;
  throw UsageError("-o writes the error of one word, and there are " +
                   std::to_string(words.size()) + "; choose or join them with --word");
}

int write_error(Invocation& call, approximation::ErrorAnalysis& analysis,
                const network::Netlist& exact) {
  const Number error = analysis.error();
  Header header;
  header.vars = exact.input_count();
  for (network::NetId input = 0; input < exact.input_count(); ++input) {
    const Level level = error.manager().level_of(input);
    header.names[level] = exact[input].name;
    header.numbers[level] = input + 1;
  }
  return call.write_stream([&](Output& output, const WriterOptions& options) {
    return write(error, output, header, options);
  });
}

}  // namespace

int measure_error(Invocation& call, const std::array<equivalence::Side, 2>& sides,
                  equivalence::Matching matching) {
  const network::Netlist& exact = sides[0].netlist;
  call.expect_variables(exact.input_count());
  approximation::CircuitPair pair(sides[0], sides[1], matching);
  const std::vector<approximation::Word> words = chosen_words(call, sides[0]);
  const approximation::Options options{given_order(call, exact), call.jobs(2)};
  std::vector<approximation::ErrorAnalysis> analyses;
  analyses.reserve(words.size());
  for (const approximation::Word& word : words) {
    analyses.emplace_back(pair.error_of(word, call.has("signed")), exact, options);
  }
  call.output();  // A file that cannot be written is an error before the work, and not after it.
  std::vector<Metrics> results;
  results.reserve(words.size());
  for (approximation::ErrorAnalysis& analysis : analyses) results.push_back(analysis.measure());

  std::optional<Output> beside_stream;
  Output& report = call.has("output") ? beside_stream.emplace(report_output(call)) : call.output();
  if (call.has("json")) {
    write_json(report, {{"signed", call.has("signed")}}, "words", words.size(),
               [&](std::size_t i) { return metrics_json(results[i], words[i].name, exact); });
  }
  for (std::size_t i = 0; i < words.size() && !call.has("json"); ++i) {
    if (words.size() > 1) report.write("word " + format_name(words[i].name) + '\n');
    report.write(metrics_text(results[i], exact));
  }
  if (beside_stream) beside_stream->commit();
  const StopReason stopped = std::ranges::max(results, {}, &Metrics::stopped).stopped;
  if (stopped == StopReason::none)
    return beside_stream ? write_error(call, analyses[0], exact) : kExitDone;
  call.notice(std::string(Stopped(stopped).what()) + "; each figure is a lower and an upper bound");
  if (beside_stream) throw Stopped(stopped);
  return kExitPartial;
}

}  // namespace bddstream::tools

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

#include "bddstream/stop.hpp"
#include "tools/bddfta/report.hpp"
#include "tools/common/command.hpp"
#include "tools/common/report.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddfta",
    .summary = "give the exact probability and the minimal cut sets of a fault tree",
    .usage = {"[OPTION]... [FILE]..."},
    .description =
        "Reads one model in the Open-PSA Model Exchange Format, from any number of files. For each "
        "top event it prints 'key value' lines with the exact probability, and with the minimal "
        "cut sets and the importance of each basic event if they are asked for. "
        "Cut sets can also be found for a model that has no probabilities.\n\n"
        "A run that is stopped prints a lower and an upper bound in the place of the probability, "
        "and has status 3. The bounds narrow with time.",
    .examples = {{"bddfta plant.xml data.xml --mission-time 720", "the probability after 30 days"},
                 {"bddfta --cut-sets --list 10 plant.xml",
                  "count the cut sets, and show the ten most probable"},
                 {"bddfta --importance --csv plant.xml", "importance measures for a spreadsheet"},
                 {"bddfta --timeout 60 hard.xml",
                  "the probability, or bounds on it if a minute is not enough"}},
    .options = {{"top", "NAME",
                 "analyse this gate; may be repeated (default: the top gates of each tree)"},
                {"mission-time", "HOURS", "the system's mission time (default 8760)"},
                {"cut-sets", "", "count the minimal cut sets, in all and for each order"},
                {"list", "K", "list the K most probable minimal cut sets"},
                {"max-order", "N", "only cut sets of at most N events"},
                {"cut-off", "P", "only cut sets with a probability of at least P"},
                {"importance", "", "give five measures of importance for each basic event"},
                {"json", "", "print JSON"},
                {"csv", "", "print only the measures of importance, as CSV"},
                {"output,o", "FILE", "also write the top event as a stream to FILE"},
                {"jobs,j", "N", "use up to N threads (default: all processors)"}},
    .ignores = "partial",
    .has_default_cap = true};

std::optional<double> real_option(const Invocation& call, const std::string& option, double most,
                                  const std::string& what) {
  const std::optional<std::string> text = call.text(option);
  if (!text) return std::nullopt;
  double value = 0;
  const auto [end, failure] = std::from_chars(text->data(), text->data() + text->size(), value);
  if (failure == std::errc() && end == text->data() + text->size() && value >= 0 && value <= most)
    return value;
  throw UsageError("--" + option + " needs " + what + ", not " + quote(*text));
}

open_psa::Model read_model(Invocation& call) {
  open_psa::ReadOptions options;
  options.tops = call.texts("top");
  options.needs_probabilities = call.has("importance") || call.has("csv") || call.has("cut-off") ||
                                !(call.has("cut-sets") || call.has("list") || call.has("output"));
  options.mission_time =
      real_option(call, "mission-time", std::numeric_limits<double>::max(), "a number of hours")
          .value_or(options.mission_time);
  std::vector<Input> files;
  for (const std::string& path : call.operands()) files.push_back(call.open_input(path));
  if (files.empty()) files.push_back(call.open_input("-"));
  open_psa::Model model = open_psa::read_model(files, options);
  for (const std::string& notice : model.notices) call.notice(notice);
  return model;
}

class FaultTreeRun {
 public:
  explicit FaultTreeRun(Invocation& call)
      : call_(call),
        listed_(call.number("list")),
        limits_{call.number("max-order"),
                real_option(call, "cut-off", 1, "a probability from 0 to 1").value_or(0)},
        model_(read_model(call)) {}

  int run() {
    const auto tops = model_.netlist.outputs();
    if (call_.has("output")) {
      if (tops.size() > 1)
        throw UsageError("-o writes one top event, and the model has several; choose with --top");
      call_.output();
    }
    for (const network::Port& top : tops) analyse(top);
    print();
    if (call_.has("output")) return write_top();
    if (stopped_ == StopReason::none) return kExitDone;
    call_.notice(Stopped(stopped_).what() + what_is_missing());
    return kExitPartial;
  }

 private:
  [[nodiscard]] std::string what_is_missing() const {
    if (!model_.has_probabilities) return "; the results are not complete";
    return std::ranges::all_of(reports_, &TopReport::is_exact)
               ? "; the probability is exact, and the rest is not complete"
               : "; the probability lies between the two bounds";
  }

  void analyse(const network::Port& top) {
    fault_tree::Analysis& analysis = analysis_.emplace(model_, top.net, call_.jobs(0));
    const auto events = analysis.events();
    TopReport& report = reports_.emplace_back(TopReport{top.name, {events.begin(), events.end()}});
    call_.expect_variables(report.events.size());
    try {
      analysis.solve([&] {
        call_.notice(quote(top.name) +
                     " is hard under every order tried, and may not finish; Ctrl-C or --timeout "
                     "gives bounds");
      });
      report.is_exact = true;
      if (call_.has("importance") || call_.has("csv")) report.influences = analysis.influences();
      if (call_.has("cut-sets") || listed_) add_cut_sets(analysis, report);
    } catch (const Stopped& stop) {
      stopped_ = stop.reason();
    }
    report.probability = analysis.probability();
  }

  void add_cut_sets(fault_tree::Analysis& analysis, TopReport& report) const {
    fault_tree::CutSets sets(analysis, limits_);
    if (call_.has("cut-sets")) report.cut_sets_by_order = sets.count_by_order();
    if (listed_) report.listed = sets.most_probable(*listed_);
  }

  void print() const {
    Output output = report_output(call_);
    (call_.has("csv")    ? write_importance_as_csv
     : call_.has("json") ? write_tops_as_json
                         : write_tops_as_text)(model_, reports_, output);
    output.commit();
  }

  int write_top() {
    if (stopped_ != StopReason::none || !analysis_) throw Stopped(stopped_);
    const std::vector<fault_tree::Part> order = analysis_->event_order();
    const Function top = analysis_->function(order);
    Header header;
    header.vars = order.size();
    for (Level level = 1; level <= order.size(); ++level) {
      header.names[level] = model_.netlist[analysis_->events()[order[level - 1]]].name;
      header.numbers[level] = order[level - 1] + 1;
    }
    return call_.write_stream(header, [&](Writer& writer) { return drive(top, writer); });
  }

  Invocation& call_;
  const std::optional<std::uint64_t> listed_;
  const fault_tree::CutSetLimits limits_;
  const open_psa::Model model_;
  std::optional<fault_tree::Analysis> analysis_;  // Of the last top event.
  std::vector<TopReport> reports_;
  StopReason stopped_ = StopReason::none;
};

int run(Invocation& call) {
  const bool wants_cut_sets = call.has("cut-sets") || call.has("list");
  if ((call.has("max-order") || call.has("cut-off")) && !wants_cut_sets) {
    throw UsageError("--max-order and --cut-off need --cut-sets or --list");
  }
  if (call.has("csv") && (call.has("json") || wants_cut_sets)) {
    throw UsageError(
        "--csv prints only the measures of importance, and cannot go with --json, --cut-sets or "
        "--list");
  }
  if (call.has("output")) call.promise_stream();
  return FaultTreeRun(call).run();
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

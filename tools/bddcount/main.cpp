#include <algorithm>
#include <string>

#include "bddstream/count.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/detail/unknown_kind.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/join.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/variables.hpp"
#include "numbers.hpp"
#include "tools/common/command.hpp"
#include "tools/common/query.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddcount",
    .summary = "count the solutions of a stream, or sum its values",
    .usage = {"[OPTION]... [FILE]", "[OPTION]... SLICE..."},
    .description = R"(Prints the exact number of assignments that make the function true. For a
partial stream it prints the lower and the upper bound, and exits with 3; the upper is inf if the
number of variables is not known. Several files must be all the slices of one problem, and their counts are added.

For a number stream it prints the sum of the values over all assignments. If --weights gives a
probability for every variable, that is the expected value.

A weights file is a DIMACS file with "c p weight" lines, or has lines of the form
  VARIABLE WEIGHT_OF_1 [WEIGHT_OF_0]
or the same as a spreadsheet saves them. A missing weight is 1 minus the other. Variables with no line weigh 1 either way,
except in Cachet's format, where they weigh a half.)",
    .examples = {{"bddexpr 'x1 | x2 & x3' | bddcount", "prints 5"},
                 {"bddcnf model.cnf | bddcount --weights model.cnf", "a weighted model count"},
                 {"bddcount --marginals model.bdd", "how often each variable is 1"},
                 {"bddcount --given a=1,b=0 model.bdd", "the solutions with those values"},
                 {"bddexpr --number 'a + b + c' | bddcount --histogram",
                  "how often each sum occurs"},
                 {"bddcount part*.bdd", "the total of a problem's slices"}},
    .options = {{"vars", "N", "count over N variables (default: the header, or the deepest level)"},
                {"weights", "FILE", "weigh each solution by the product of its values' weights"},
                kGivenOption,
                {"marginals", "", "print each variable and the probability that it is 1"},
                {"histogram", "", "print each value and how many assignments have it"}},
    .ignores = "table binary limit",
};

void add_to(mpz_class& sum, const mpz_class& part) {
  sum += part;
}

void add_to(WideFloat& sum, WideFloat part) {
  sum += part;
}

void add_to(Marginals& sum, const Marginals& part) {
  sum.resize(part.size());
  for (std::size_t i = 0; i < part.size(); ++i) {
    sum[i] = {sum[i][0] + part[i][0], sum[i][1] + part[i][1]};
  }
}

/// Only a certainty prints as 1, so that it marks a variable that no solution sets to 0.
std::string probability(WideFloat of_one, WideFloat of_zero) {
  if (of_zero.is_zero()) return "1";
  const std::string text = (of_one / (of_one + of_zero)).to_string();
  return text == "1" ? "0.999999999999" : text;
}

class Counting {
 public:
  explicit Counting(Invocation& invocation)
      : invocation_(invocation),
        paths_(invocation.operands().empty() ? std::vector<std::string>{"-"}
                                             : invocation.operands()),
        vars_(invocation.number("vars", 0, kMaxLevel)),
        weights_file_(open_weights(invocation)),
        first_(invocation.open_stream(paths_.front())) {}

  int run() {
    if (invocation_.has("histogram") || first_.header().denominator) return sum_values();
    if (invocation_.has("marginals")) return print_marginals();
    if (weights_file_) {
      const auto sum =
          total([&](Reader& in) { return weigh_solutions(in, weights_, vars_, given_); });
      return print((sum.lower * weight_of_unseen()).to_string(), sum.upper.to_string());
    }
    auto sum = total([&](Reader& in) {
      return count_solutions(in, vars_, given_, function_options(invocation_).threads);
    });
    sum.upper = std::min(sum.upper, mpz_class(mpz_class(1) << (sum.vars - given_.size())));
    return print(sum.lower.get_str(), stopped_ == StopReason::none ? "" : sum.upper.get_str());
  }

 private:
  static std::optional<Input> open_weights(Invocation& invocation) {
    if (invocation.has("histogram") && invocation.has("marginals")) {
      throw UsageError("--histogram and --marginals exclude each other");
    }
    const auto path = invocation.text("weights");
    if (!path) return std::nullopt;
    return invocation.open_input(*path);
  }

  int sum_values() {
    if (invocation_.has("marginals")) first_.require_boolean();
    const std::optional<Slice>& slice = first_.header().slice;
    if (paths_.size() > 1 || (slice && slice->count > 1)) {
      throw UsageError(
          "values are summed or counted in one whole stream; see bddjoin and bddstrm add");
    }
    take_header(first_.header());
    const auto weights = weights_file_ ? std::optional(weights_) : std::nullopt;
    return print_values(invocation_, std::move(first_), {vars_, weights, given_});
  }

  /// Slices are opened one at a time, since there may be more than a process can hold open.
  template <class Measure>
  std::invoke_result_t<Measure, Reader&> total(const Measure& measure) {
    std::invoke_result_t<Measure, Reader&> sum;
    SliceSet slices;
    for (const std::string& path : paths_) {
      const bool first = &path == &paths_.front();
      Reader reader = first ? std::move(first_) : invocation_.open_stream(path);
      if (paths_.size() > 1) slices.add(reader.header(), reader.name());
      if (paths_.size() == 1) check_lone_slice(reader);
      if (first) take_header(reader.header());
      const Phase phase = reading(reader);
      const auto part = measure(reader);
      invocation_.detail(amount_read(reader));
      if (!first && part.vars != sum.vars) {
        throw Error(reader.name() + ": the slices differ in their deepest level; give --vars");
      }
      add_to(sum.lower, part.lower);
      add_to(sum.upper, part.upper);
      sum.vars = counted_vars_ = part.vars;
      if (part.stopped != StopReason::none) stopped_ = part.stopped;
      vars_unknown_ |= !vars_ && !detail::limits_vars(reader.header(), reader.vars());
    }
    if (paths_.size() > 1) static_cast<void>(slices.order());
    check_weighted_levels();
    return sum;
  }

  /// The counts of slices add up, so one is of use alone. Their marginals do not.
  void check_lone_slice(const Reader& reader) const {
    const std::optional<Slice>& slice = reader.header().slice;
    if (!slice || slice->count == 1) return;
    const std::string text = "this is slice " + std::to_string(slice->index) + " of " +
                             std::to_string(slice->count) + "; name them all for the ";
    if (invocation_.has("marginals")) throw Error(reader.name() + ": " + text + "marginals");
    invocation_.notice(text + "total");
  }

  void take_header(const Header& header) {
    header_ = header;
    if (vars_) header_.vars = vars_;
    given_ = given_values(invocation_, header_);
    if (!weights_file_) return;
    std::vector<std::string> notices;
    weights_ = read_weights(*weights_file_, header_, notices);
    for (const std::string& notice : notices) invocation_.notice(notice);
  }

  void check_weighted_levels() const {
    if (weights_.empty() || weights_.rbegin()->first <= counted_vars_) return;
    if (stopped_ != StopReason::none && vars_unknown_) return;
    throw Error(weights_file_->name() + ": x" + std::to_string(weights_.rbegin()->first) +
                " has a weight, but the stream has " + std::to_string(counted_vars_) +
                " variables; give --vars");
  }

  /// Variables that a partial stream has yet to reach may weigh less than 1 in all.
  [[nodiscard]] WideFloat weight_of_unseen() const {
    WideFloat product(1.0);
    for (const auto& [level, weight] : weights_) {
      if (level > counted_vars_) product *= WideFloat(mpq_class(weight[0] + weight[1]));
    }
    return product;
  }

  int print(const std::string& lower, const std::string& upper) {
    if (stopped_ != StopReason::none && detail::has_unknown_kind(header_)) return print_no_bounds();
    std::string line = lower;
    // Each further variable would double the count.
    if (stopped_ != StopReason::none) line += ' ' + (vars_unknown_ && upper != "0" ? "inf" : upper);
    invocation_.output().write(line + '\n');
    return status();
  }

  int print_no_bounds() {
    invocation_.output().write("-inf inf\n");
    invocation_.notice("the stream ended before it said whether its values are Boolean or numbers");
    return kExitPartial;
  }

  int print_marginals() {
    const auto sum =
        total([&](Reader& in) { return weigh_by_variable(in, weights_, vars_, given_); });
    if (!sum.upper.empty() && (sum.upper[0][0] + sum.upper[0][1]).is_zero()) {
      invocation_.notice(weights_file_ ? "no solution has any weight" : "there is no solution");
      return stopped_ == StopReason::none ? kExitNo : kExitPartial;
    }
    const Variables variables(header_);
    detail::Grace grace;
    for (const Level level : variables.by_number(sum.vars)) {
      if (!may_print_more(grace)) return kExitPartial;
      const auto& known = sum.lower[level - 1];
      const auto& possible = sum.upper[level - 1];
      std::string line = quote_name(variables.label(level)) + '\t';
      line += probability(known[1], possible[0]);
      if (stopped_ != StopReason::none) {
        line += '\t' + (possible[1].is_zero() ? "0" : probability(possible[1], known[0]));
      }
      invocation_.output().write(line + '\n');
    }
    return status();
  }

  /// There may be millions of lines, so printing too obeys a request to stop.
  bool may_print_more(detail::Grace& grace) {
    try {
      grace.poll();
      return true;
    } catch (const Stopped& stopped) {
      invocation_.notice(std::string(stopped.what()) + "; the other variables are left out");
      return false;
    }
  }

  int status() {
    if (stopped_ == StopReason::none) return kExitDone;
    std::string message = std::string(Stopped(stopped_).what()) + "; these are bounds";
    if (vars_unknown_) {
      message += " over the " + std::to_string(counted_vars_) +
                 " variables seen, and the number of variables is not known; --vars gives it";
    }
    invocation_.notice(message);
    return kExitPartial;
  }

  Invocation& invocation_;
  std::vector<std::string> paths_;
  std::optional<Level> vars_;
  std::optional<Input> weights_file_;
  Reader first_;
  Weights weights_;
  std::map<Level, bool> given_;
  Header header_;
  Level counted_vars_ = 0;
  bool vars_unknown_ = false;
  StopReason stopped_ = StopReason::none;
};

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, [](Invocation& call) { return Counting(call).run(); });
}

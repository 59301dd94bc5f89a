#include "arithmetic.hpp"
#include "bddstream/align.hpp"
#include "bddstream/apply.hpp"
#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/text.hpp"
#include "libproblem/constraints/solve/conjoin_streams.hpp"
#include "operation.hpp"
#include "tools/common/command.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddstrm",
    .summary = "combine streams with a Boolean or arithmetic operation",
    .usage = {"[OPTION]... OPERATION [FILE]...", "[OPTION]... -e FORMULA [FILE]..."},
    .description =
        "Reads all its operands at once, in one pass, and writes the result as it goes.\n\n"
        "  and, or, xor                any number of operands\n"
        "  nand, nor, xnor, imp, diff  two; imp is ~a | b, and diff is a & ~b\n"
        "  ite, maj                    three; ite is 'if a then b else c'\n"
        "  copy                        one; writes it again for another table size\n\n"
        "These take number streams, and Boolean ones as 0 and 1. Sums and differences are written "
        "while their operands arrive. The other operations read their operands first.\n\n"
        "  add, mul, min, max          any number of operands; the result is a number stream\n"
        "  sub                         two; the result is a number stream\n"
        "  lt, le, eq, ne, ge, gt      two; the result is true where a < b, a <= b, ...\n\n"
        "A FORMULA is in the language of bddexpr, where a, b, c, ... or x1, x2, x3, ... are the "
        "files in order.\n\n"
        "Variables are matched by name, or else by source number. An operand whose order disagrees "
        "with an earlier one's is first read to its end and reordered.",
    .examples = {{"bddstrm and <(bddprime 1) <(bddprime 2)", "x1 and x2"},
                 {"bddstrm -e 'a & (b | ~c)' f.bdd g.bdd h.bdd", "a formula in one pass"},
                 {"bddstrm sub income.bdd cost.bdd | bddsat --max", "the best difference"},
                 {"bddstrm copy -m 64M f.bdd", "rewrite f so that a small machine can read it"}},
    .options = {{"expression,e", "FORMULA", "compute this formula of the files"},
                {"align", "", "has no effect: variables are always matched"},
                kSweepOption},
    .keywords =
        "and or xor nand nor xnor imp diff ite maj copy add sub mul min max lt le eq ne ge gt",
    .writes_stream = true,
};

/// Apply looks at every operand at every step, so for many small constraints the search is quicker.
/// It has no way to find the levels of an operand that lists none while others do.
bool suits_search(std::span<Reader> operands) {
  constexpr std::size_t kManyOperands = 8;
  constexpr std::size_t kSmallStream = 16 << 10;
  const bool listed = operands.front().header().levels.has_value();
  return operands.size() >= kManyOperands && std::ranges::all_of(operands, [&](Reader& operand) {
           return operand.header().levels.has_value() == listed &&
                  operand.is_whole_within(kSmallStream);
         });
}

/// The header is out before a long operand can show that it goes deeper than it declares. A
/// complete result raises the count by itself, but a partial one may end too soon for that.
void refuse_false_bounds(std::span<const Reader> operands, const Header& header) {
  for (const Reader& operand : operands) {
    if (!detail::limits_vars(header, 0) || operand.vars() <= *header.vars) continue;
    throw Error(operand.name() + ": it has more than the " + std::to_string(*header.vars) +
                " variables that were declared, so a partial result would have false bounds; " +
                "correct its '# vars' line");
  }
}

int write_result(Invocation& call, std::span<const Reader> operands, const Header& header,
                 const std::function<Handle(Writer&)>& drive) {
  return call.write_stream(header, [&](Writer& writer) {
    try {
      return drive(writer);
    } catch (const Stopped&) {
      refuse_false_bounds(operands, header);
      throw;
    }
  });
}

int conjoin_by_search(Invocation& call, std::span<Reader> operands) {
  Header header = operands.front().header();
  for (const Reader& operand : operands) merge_header(header, operand.header(), operand.name());
  for (Reader& operand : operands) detail::allow_for_depth(header, operand);
  return write_result(call, operands, header, [&](Writer& writer) {
    return solve::conjoin_streams(operands, header, call.writer_options().table, writer,
                                  call.jobs());
  });
}

int run(Invocation& call) {
  const auto formula = call.text("expression");
  std::vector<std::string> paths = call.operands(formula ? 0 : 1);
  const std::string operation = formula ? "" : to_lower(paths.front());
  if (!formula) paths.erase(paths.begin());
  if (paths.empty()) paths.emplace_back("-");
  call.doubt_kind(operation == "copy");
  const FunctionOptions options = function_options(call);
  std::optional<Logic> logic;
  if (is_arithmetic(operation, paths.size())) {
    if (!is_comparison(operation)) call.expect_numbers();
  } else {
    logic = formula ? formula_operation(*formula, paths.size())
                    : named_operation(operation, paths.size());
  }

  std::vector<Reader> operands = call.open_streams(paths);
  const bool takes_numbers = !logic || (operation == "copy" && operands[0].header().denominator);
  if (takes_numbers && logic) call.expect_numbers();
  for (const Reader& operand : operands) {
    if (!takes_numbers) operand.require_boolean();
  }
  align(operands, options);
  if (takes_numbers) return run_arithmetic(call, operation, std::move(operands));
  if (operation == "and" && !options.always_sweep && suits_search(operands)) {
    return conjoin_by_search(call, operands);
  }
  Apply apply(operands, *logic);
  Header header = apply.header();
  if (operation == "copy") header.slice = operands.front().header().slice;
  return write_result(call, operands, header, [&](Writer& writer) {
    return detail::apply_streams(apply, operands, *logic, writer, options);
  });
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

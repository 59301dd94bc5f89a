#include <filesystem>

#include "libcompile/formula/number_compiler.hpp"
#include "libformats/feature_model/read.hpp"
#include "libproblem/constraints/solve/from_formula.hpp"
#include "tools/common/numbers.hpp"
#include "tools/common/solving.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddexpr",
    .summary = "write the solutions of a formula as a stream",
    .usage = {"[OPTION]... FORMULA", "[OPTION]... -f FILE"},
    .description = R"(Writes the AND of the formula's constraints, which are separated by line
ends or semicolons. x1, x2, ... are the variables at levels 1, 2, ... Other names take the free
levels in the order in which they appear. "vars a, b, c" declares variables without constraining
them. # starts a comment.

 ~a  !a                  not (binds tightest)
 3*a + 5*b - 2*~c <= 7   sums of any formulas, with < <= == != >= >
 a & b,  a ^ b,  a | b   and, exclusive or, or
 a -> b,  a <-> b        implies, equals (binds loosest)
 ite(c, a, b)            if c then a else b
 maj(...)                most of an odd number of operands
 and(...) or(...) xor(...)
 atmost(k, ...) atleast(k, ...) exactly(k, ...) between(lo, hi, ...)
 exists(y, z: f)  forall(y: f)
 g := a & b              a definition; g is not a variable
 x1..x9, a[0]..a[7]      ranges, as operands of a function
 0 1 false true          constants

Numbers may stand on both sides of a comparison. A formula counts as 0 or 1 in them. With --number
the input is one number, after any declarations and definitions, and the result a number stream.

 a*b + 0.25*c - 3        products, sums and decimals
 min(...) max(...) abs(n) ite(c, m, n)
 word(a0..a7)            a binary number, lowest bit first
 signed(a0..a7)          the same in two's complement)",
    .examples = {{"bddexpr 'a & (b | ~c)' | bddsat --names", "list the solutions"},
                 {"bddexpr 'between(3, 6, x1..x9)' | bddcount", "count them"},
                 {"bddexpr --number '3 + 2*a*b - max(c, d)' | bddcount", "sum a number's values"},
                 {"bddexpr --order auto -f rules.txt | bddcount", "let it choose the order"},
                 {"bddexpr -f queens.txt --memory 64M -j 2 -o queens.bdd",
                  "solve a file of constraints with two threads"}},
    .options = {{"file,f", "FILE", "read the formula from FILE, or - for standard input"},
                {"number", "", "write the values of a number, as a number stream"},
                {"order", "input|auto",
                 "keep the formula's order (the default), or choose one as bddcnf does"},
                kMethodOption,
                kSliceOption},
    .writes_stream = true,
    .ignores = "partial",
};

/// A name such as model.uvl is a valid formula of one variable, but is never meant as one.
void refuse_file_name(const std::string& operand) {
  std::error_code ignored;
  const bool looks_like_path = operand.find_first_of("./") != std::string::npos;
  if (!looks_like_path || !std::filesystem::exists(operand, ignored)) return;
  throw UsageError(quote(operand) + " is a file; read a formula from it with -f, and a feature " +
                   "model, CNF or OPB with bddcnf");
}

formula::Formula read_formula(Invocation& invocation) {
  const std::vector<std::string> files = invocation.texts("file");
  const std::vector<std::string>& operands = invocation.operands();
  if (files.size() + operands.size() > 1) {
    throw UsageError("give one formula, in quotes, or one -f FILE");
  }
  if (!operands.empty()) refuse_file_name(operands[0]);
  Input input = !operands.empty() && operands[0] != "-"
                    ? Input::from_string(operands[0], "formula")
                    : invocation.open_input(files.empty() ? "-" : files[0]);
  if (feature_model::is_uvl(input) || feature_model::is_xml(input)) {
    throw error_at_line(
        input.name(), 1,
        std::string("this is ") + (feature_model::is_xml(input) ? "XML" : "UVL") +
            ", not a formula; bddcnf reads feature models in UVL, FeatureIDE's XML and SXFM");
  }
  return invocation.has("number") ? formula::parse_number(input) : formula::parse(input);
}

int write_number(Invocation& invocation) {
  if (invocation.has("slice")) throw UsageError("--slice does not go with --number");
  if (invocation.text("order").value_or("input") != "input") {
    throw UsageError("--number keeps the formula's order, and takes no other --order");
  }
  const FunctionOptions options{.always_sweep = method_of(invocation) == solve::Method::sweep,
                                .threads = invocation.jobs(0)};
  invocation.expect_numbers();
  const formula::Formula parsed = read_formula(invocation);
  invocation.expect_variables(parsed.deepest_level());
  const Number value = build_number(parsed, options);
  return write_numbers(invocation, {{value, value.manager().constant(true)}, parsed.header()});
}

solve::Task read_task(Invocation& invocation) {
  const std::string order = invocation.text("order").value_or("input");
  if (order != "input" && order != "auto") {
    throw UsageError("--order takes input or auto, not " + quote(order));
  }
  solve::PlanOptions options = plan_options(invocation);
  options.ordering = order == "auto" ? solve::Ordering::automatic : solve::Ordering::input;
  options.sift = order == "auto";
  if (order == "input") {
    options.on_poor_order = [&, is_told = false]() mutable {
      if (std::exchange(is_told, true)) return;
      invocation.notice("the formula is growing fast in its own order; try --order auto");
    };
  }
  const formula::Formula parsed = read_formula(invocation);
  invocation.expect_variables(parsed.deepest_level());
  return solve::plan_formula(parsed, options);
}

int run(Invocation& invocation) {
  if (invocation.has("number")) return write_number(invocation);
  const auto slice = slice_of(invocation);
  return solve(invocation, read_task(invocation), slice);
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

#include "libproblem/constraints/solve/from_formula.hpp"
#include "tools/common/solving.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddexpr",
    .summary = "write the solutions of a formula as a stream",
    .usage = {"[OPTION]... FORMULA", "[OPTION]... -f FILE"},
    .description = R"(Writes the AND of the formula's constraints, which are separated by line
ends or semicolons. x1, x2, ... are levels. Other names take the free levels as they appear, and
"vars a, b, c" brings them in without constraining them. # starts a comment.

 ~a  !a                  not (binds tightest)
 3*a + 5*b - 2*~c <= 7   sums of any formulas, with < <= == != >= >
 a & b,  a ^ b,  a | b   and, exclusive or, or
 a -> b,  a <-> b        implies, equals (binds loosest)
 ite(c, a, b)            if c then a else b
 maj(...)                most of an odd number of operands
 and(...) or(...) xor(...)
 atmost(k, ...) atleast(k, ...) exactly(k, ...) between(lo, hi, ...)
 exists(y, z: f)  forall(y: f)
 g := a & b              a definition; g is no variable
 x1..x9, a[0]..a[7]      ranges, as operands of a function
 0 1 false true          constants)",
    .examples = {{"bddexpr 'a & (b | ~c)' | bddsat --names", "list the solutions"},
                 {"bddexpr 'between(3, 6, x1..x9)' | bddcount", "count them"},
                 {"bddexpr -f queens.txt --memory 64M -j 2 -o queens.bdd",
                  "solve a file of constraints with two threads"}},
    .options = {{"file,f", "FILE", "read the formula from FILE, or - for standard input"},
                kMethodOption,
                kSliceOption},
    .writes_stream = true,
    .ignores = "partial",
};

formula::Formula read_formula(Invocation& invocation) {
  const std::vector<std::string> files = invocation.texts("file");
  const std::vector<std::string>& operands = invocation.operands();
  if (files.size() + operands.size() > 1) {
    throw UsageError("give one formula, in quotes, or one -f FILE");
  }
  if (!operands.empty() && operands[0] != "-") return formula::parse(operands[0]);
  Input input = invocation.open_input(files.empty() ? "-" : files[0]);
  return formula::parse(input);
}

solve::Task read_task(Invocation& invocation) {
  const solve::PlanOptions options = plan_options(invocation);
  const formula::Formula parsed = read_formula(invocation);
  invocation.expect_variables(parsed.deepest_level());
  return solve::plan_formula(parsed, options);
}

int run(Invocation& invocation) {
  const auto slice = slice_of(invocation);
  return solve(invocation, read_task(invocation), slice);
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

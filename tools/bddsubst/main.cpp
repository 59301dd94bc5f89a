#include <utility>

#include "bddstream/variables.hpp"
#include "libproblem/substitute/substitution.hpp"
#include "tools/common/command.hpp"
#include "tools/common/query.hpp"

namespace bddstream::tools {
namespace {

const Command kCommand{
    .name = "bddsubst",
    .summary = "fix, quantify, replace or reorder the variables of a stream",
    .usage = {"[OPTION]... [FILE]"},
    .description =
        R"(A variable is a name from the header, xN for level N, or its number in a DIMACS
source. Lists are parted by commas and may hold ranges such as x1..x9.

The options may be repeated and combined. They apply in the order --compose, --set, --exists,
--forall, --order. The result keeps all the variables, so each one that is fixed or quantified
doubles its count. Nodes that do not fit --memory go to an unnamed file in --tmpdir.)",
    .examples = {{"bddsubst --set x3=0,x7=1 f.bdd", "a cofactor"},
                 {"bddsubst --exists x1..x4 --memory 32M f.bdd", "a projection, within 32 MiB"},
                 {"bddsubst --compose x3=g.bdd f.bdd", "f with g in the place of x3"},
                 {"bddsubst --order a.bdd b.bdd | bddcmp a.bdd", "compare across variable orders"}},
    .options = {{"set", "VAR=0,...", "give variables the values 0 or 1"},
                {"exists", "VAR,...", "true where some value of these variables makes it true"},
                {"forall", "VAR,...", "true where every value of these variables makes it true"},
                {"compose", "VAR=FILE", "put a stream's function in the place of a variable"},
                {"order", "FILE", "reorder as a list says, top first, or to match another stream"}},
    .writes_stream = true,
};

int run(Invocation& invocation) {
  substitute::Request request{.composed = {},
                              .set = invocation.texts("set"),
                              .exists = invocation.texts("exists"),
                              .forall = invocation.texts("forall"),
                              .order = {},
                              .on_progress = show_nodes_made(invocation)};
  std::vector<std::string> paths{invocation.input_path()};
  for (const std::string& text : invocation.texts("compose")) {
    std::string_view rest = text;
    request.composed.push_back(take_name(rest, "="));
    if (!rest.starts_with('=') || rest.size() == 1) {
      throw UsageError("--compose: " + quote(text) + " is not of the form VARIABLE=FILE");
    }
    paths.emplace_back(rest.substr(1));
  }
  if (const auto path = invocation.text("order")) request.order = invocation.open_input(*path);
  if (paths.size() == 1 && !request.order && request.set.empty() && request.exists.empty() &&
      request.forall.empty()) {
    throw UsageError("nothing to do: give --set, --exists, --forall, --compose or --order");
  }

  substitute::Substitution substitution(invocation.open_streams(paths), std::move(request),
                                        invocation.writer_options().table);
  return invocation.write_stream(substitution.header(),
                                 [&](Writer& writer) { return substitution.run(writer); });
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

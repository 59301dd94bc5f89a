#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <filesystem>

#include "tools/bddstream/recognise.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {
namespace {

constexpr std::string_view kOverview =
    R"(Give bddstream a file, and it says what that is and which commands take it.
The commands, by job:

 Feature models and constraints
   bddcnf     compile UVL, FeatureIDE, SXFM, DIMACS or OPB into a stream
   bddexpr    compile a formula, or an arithmetic expression
 Circuits
   bddcec     compare two circuits, or measure the error of one
   bddreach   find the reachable states, or prove that none is bad
   bddfault   find a test for each stuck-at fault
   bddbuild   build a stream for each output
 Fault trees
   bddfta     give the probability, the minimal cut sets and the importance
 Graphs
   bddgraph   count paths, trees and partitions, or give the reliability
 Questions about a stream
   bddcount   count, weigh or sum its solutions
   bddsat     list, sample, cover or optimise its solutions
   bddcmp     compare it with another
   bddstat    check it, and print its figures
 Making one stream from others
   bddstrm    combine streams with logic or arithmetic
   bddsubst   fix, quantify, replace or reorder variables
   bddnot     take the complement
   bddprime   write a variable or a constant
   bddconv    convert to and from other formats, and draw
   bddtee     copy a stream to several readers
   bddjoin    join the slices of a parallel run

A stream is a decision diagram in a file or a pipe. Each command has --help
and a manual page.
)";

const Command kCommand{
    .name = "bddstream",
    .summary = "list the commands, or say which ones take a file",
    .usage = {"[OPTION]... [FILE]..."},
    .description = kOverview,
    .examples = {{"bddstream", "list the commands by job"},
                 {"bddstream model.uvl", "say what the file is, and what can be done with it"}},
    .ignores = "table binary limit partial jobs disk tmpdir",
};

/// The path as one word of a shell's command, which no command takes for an option.
std::string shell_word(const std::string& path) {
  std::string word = path.starts_with('-') && path != "-" ? "./" : "";
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-+./,").find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(path, is_plain)) return word + path;
  for (const char c : path) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return '\'' + word + '\'';
}

std::string advice_text(const std::string& path, const Recognised& found) {
  std::string text = shell_word(path) + " is " + found.what + ".\n";
  for (Advice advice : found.advice) {
    boost::replace_all(advice.command, "FILE", shell_word(path));
    text += "\n  # " + advice.effect + "\n  " + advice.command;
  }
  return text + '\n';
}

Recognised recognise_path(Invocation& invocation, const std::string& path) {
  if (!std::filesystem::exists(std::filesystem::path(path) / "outputs.tsv")) {
    return recognise(invocation.open_input(path));
  }
  return {"a folder that bddbuild made",
          {{"cat FILE/outputs.tsv", "see which stream is which output"}}};
}

int run(Invocation& invocation) {
  const std::vector<std::string>& paths = invocation.operands();
  if (paths.empty()) invocation.output().write(kOverview);
  for (const std::string& path : paths) {
    const std::string text = advice_text(path, recognise_path(invocation, path));
    invocation.output().write((&path == paths.data() ? "" : "\n") + text);
    invocation.output().flush();
  }
  return kExitDone;
}

}  // namespace
}  // namespace bddstream::tools

int main(int argc, char** argv) {
  using namespace bddstream::tools;
  return run_command(argc, argv, kCommand, run);
}

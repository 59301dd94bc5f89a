#include <sys/stat.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "bddstream/detail/stream_methods.hpp"
#include "bddstream/join.hpp"
#include "bddstream/line_reader.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "tools/common/command.hpp"
#include "tools/common/sweeping.hpp"

namespace {

using namespace bddstream;
using namespace bddstream::tools;

const Command kCommand{
    .name = "bddjoin",
    .summary = "join the slices of a problem into one stream",
    .usage = {"[OPTION]... FILE...", "[OPTION]... --files-from LIST"},
    .description =
        "Joins the slices that --slice I/N made, given in any order, into the stream that the "
        "whole problem would have given. Slices that are missing, repeated or from another problem "
        "are refused before anything is written.\n\n"
        "The slices are read one after another, so memory does not depend on their number.",
    .examples = {{"bddjoin slice*.bdd -o whole.bdd", "join the slices in this folder"},
                 {"bddjoin <(bddcnf f.cnf --slice 1/2) <(bddcnf f.cnf --slice 2/2)",
                  "join two slices as they are made"},
                 {"find slices -name '*.bdd' | bddjoin --files-from -",
                  "join more slices than a command line holds"}},
    .options = {{"files-from", "FILE", "read the slices' file names from FILE, one on each line"}},
    .writes_stream = true,
};

std::vector<std::string> slice_paths(Invocation& invocation) {
  std::vector<std::string> paths = invocation.operands();
  if (const auto list = invocation.text("files-from")) {
    Input input = invocation.open_input(*list);
    LineReader lines(input);
    while (const auto line = lines.next()) {
      if (!line->empty()) paths.emplace_back(*line);
    }
  } else if (paths.empty()) {
    paths.emplace_back("-");
  }
  return paths;
}

bool can_be_read_twice(const std::string& path) {
  struct stat status {};
  return path != "-" && !path.starts_with("/dev/") && stat(path.c_str(), &status) == 0 &&
         S_ISREG(status.st_mode);
}

/// The slices of one problem. A file is closed between the check of its header and its turn, since
/// there may be far more of them than a process can hold open.
class SliceFiles {
 public:
  explicit SliceFiles(Invocation& invocation)
      : invocation_(invocation), paths_(slice_paths(invocation)) {
    open_pipes();
    for (std::size_t place = 0; place < paths_.size(); ++place) {
      const auto pipe = pipes_.find(place);
      if (pipe != pipes_.end()) {
        check(pipe->second);
      } else {
        check(open_file(place));
      }
    }
    order_ = set_.order();
  }

  [[nodiscard]] const Header& header() const { return set_.whole(); }
  [[nodiscard]] std::size_t count() const { return order_.size(); }

  Reader take(std::size_t index) {
    auto pipe = pipes_.extract(order_[index]);
    Reader reader = pipe ? std::move(pipe.mapped()) : open_file(order_[index]);
    if (reader.header().slice != Slice{index + 1, count(), problem_}) {
      throw Error(reader.name() + ": the file was replaced during the join");
    }
    return reader;
  }

 private:
  void open_pipes() {
    std::vector<std::size_t> places;
    std::vector<std::string> paths;
    for (std::size_t place = 0; place < paths_.size(); ++place) {
      if (can_be_read_twice(paths_[place])) continue;
      places.push_back(place);
      paths.push_back(paths_[place]);
    }
    auto place = places.begin();
    for (Reader& reader : invocation_.open_streams(paths))
      pipes_.emplace(*place++, std::move(reader));
  }

  Reader open_file(std::size_t place) { return invocation_.open_stream(paths_[place]); }

  void check(const Reader& reader) {
    set_.add(reader.header(), reader.name());
    problem_ = reader.header().slice.value_or(Slice{}).problem;
  }

  Invocation& invocation_;
  std::vector<std::string> paths_;
  std::map<std::size_t, Reader> pipes_;  // By place in paths_.
  SliceSet set_;
  std::string problem_;
  std::vector<std::size_t> order_;
};

int run(Invocation& invocation) {
  SliceFiles slices(invocation);
  return invocation.write_stream(slices.header(), [&](Writer& writer) {
    return detail::join_streams(
        writer, slices.count(), [&](std::size_t index) { return slices.take(index); },
        function_options(invocation));
  });
}

}  // namespace

int main(int argc, char** argv) {
  return run_command(argc, argv, kCommand, run);
}

#include "tools/bddbuild/job.hpp"

#include "bddstream/text.hpp"
#include "libproblem/make_build/jobs.hpp"
#include "libproblem/make_build/layout.hpp"
#include "libproblem/make_build/slices.hpp"
#include "tools/bddbuild/command_host.hpp"

namespace bddstream::tools {
namespace {

std::uint64_t job_number(const std::string& word, std::uint64_t most) {
  const auto number = parse_unsigned(word);
  if (number && *number >= 1 && *number <= most) return *number;
  throw UsageError("--job: " + quote(word) + " is not a number from 1 to " + std::to_string(most));
}

}  // namespace

int run_job(Invocation& invocation) {
  const std::string kind = invocation.text("job").value_or("");
  if (kind != "stream" && kind != "net" && kind != "slice" && kind != "sweep") {
    throw UsageError("--job: " + quote(kind) + " is not stream, net, slice or sweep");
  }
  Input input = Input::open(make_build::layout::kNetwork);
  const make_build::StoredNetwork stored = make_build::read_stored_network(input);
  const network::Network& network = stored.network;
  CommandHost host(invocation);
  // Only a sweep has the processors to itself.
  const FunctionOptions functions = {.threads = invocation.jobs(kind == "sweep" ? 0 : 1)};
  const make_build::Job job = {stored, invocation.writer_options(), functions, host};

  if (kind == "sweep") {
    (void)invocation.operands(0, 0);
    job.write_missing_results("");
  } else if (kind == "slice") {
    const auto& words = invocation.operands(3);
    const std::uint64_t count = job_number(words[1], make_build::kMostSlices);
    std::vector<std::size_t> roots;
    for (const std::string& word : std::span(words).subspan(2)) {
      roots.push_back(job_number(word, network.roots.size()) - 1);
    }
    job.write_slices(roots, job_number(words[0], count) - 1, count);
  } else {
    const std::string& word = invocation.operands(1, 1).front();
    const network::Signal signal = kind == "net"
                                       ? network::Signal(job_number(word, network.size() - 1))
                                       : network.roots[job_number(word, network.roots.size()) - 1];
    job.write_signal(signal, invocation.text("output").value_or("-"));
  }
  return kExitDone;
}

}  // namespace bddstream::tools

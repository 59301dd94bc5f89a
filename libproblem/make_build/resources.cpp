#include "libproblem/make_build/resources.hpp"

#include <algorithm>

#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/writer_options.hpp"
#include "libproblem/make_build/tuning.hpp"

namespace bddstream::make_build {
namespace {

constexpr std::uint64_t kMiB = 1 << 20;
using tuning::kMakePerStep;
using tuning::kSmallestJob;
using tuning::kSupervisors;

std::uint64_t minus(std::uint64_t a, std::uint64_t b) {
  return a - std::min(a, b);
}

/// Up to the default, the table is as large as one job can afford. Past it, several jobs count for
/// more than a still larger table.
std::uint64_t table_for_build(std::optional<std::uint64_t> memory) {
  if (!memory) return std::min(kDefaultTable, table_for_memory(share::kDefaultCap.bytes()));
  const std::uint64_t pool = std::max(minus(*memory, kSupervisors), kSmallestJob);
  return std::max(std::min(table_for_memory(pool), kDefaultTable),
                  table_for_memory(std::max(pool / 4, kSmallestJob)));
}

}  // namespace

Resources::Resources(const Request& request)
    : request_(request),
      cap_(request.memory ? *request.memory : share::kDefaultCap.bytes()),
      table_(request.table.value_or(table_for_build(request.memory))) {}

bool Resources::holds_default_table() const {
  return !request_.may_grow && table_ == table_for_build(request_.memory);
}

std::uint64_t Resources::pool(const Workload& workload) const {
  return minus(cap_, kSupervisors + kMakePerStep * workload.steps);
}

std::uint64_t Resources::work_table(const Workload& workload) const {
  const std::uint64_t table = std::min(std::max(table_, tuning::kLeastWorkTable()),
                                       table_for_memory(std::max(pool(workload), kSmallestJob)));
  return workload.method == Spill::gates ? table : table / 2;
}

// A job that reads no streams needs less than half of what a gate does, but for its caches.
std::uint64_t Resources::job_need(const Workload& workload) const {
  const std::uint64_t table = std::max(table_, work_table(workload));
  if (workload.method == Spill::gates) return std::max(memory_for_table(table), kSmallestJob);
  return writer_memory(table) + kSmallestJob;
}

bool Resources::calls_for_one_process(const Workload& workload) const {
  const bool needs_only_circuit =
      workload.method == Spill::sweep || workload.method == Spill::tables;
  return needs_only_circuit && !request_.remote && pool(workload) < kSmallestJob;
}

unsigned Resources::jobs(const Workload& workload) const {
  if (workload.method == Spill::sweep) return 1;
  if (request_.remote) return request_.jobs;
  return std::clamp<std::uint64_t>(pool(workload) / job_need(workload), 1, request_.jobs);
}

std::optional<std::uint64_t> Resources::job_memory(const Workload& workload) const {
  if (request_.remote) return request_.memory;
  if (workload.method == Spill::memory) return cap_;
  if (pool(workload) < kSmallestJob) {
    throw Error("the circuit does not fit in " + format_size(cap_) +
                ", which is too little to go on with make; --memory " +
                format_size(kSupervisors + kMakePerStep * workload.steps + kSmallestJob + kMiB) +
                " would do");
  }
  return pool(workload) / jobs(workload) / kMiB * kMiB;
}

}  // namespace bddstream::make_build

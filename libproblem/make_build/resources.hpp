#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace bddstream::make_build {

/// How the streams that did not fit in memory are made. A build that mixes methods is described by
/// the last one in this list, whose jobs need the most memory.
enum class Spill : std::uint8_t { memory, tables, slices, gates, sweep };

inline constexpr std::array<std::string_view, 5> kSpillNames = {"memory", "tables", "slices",
                                                                "gates", "sweep"};

inline std::string_view spill_name(Spill method) {
  return kSpillNames[static_cast<std::size_t>(method)];
}

/// What is left to make.
struct Workload {
  Spill method = Spill::memory;
  std::uint64_t steps = 0;
};

/// Shares a build's memory among its processes.
class Resources {
 public:
  struct Request {
    std::optional<std::uint64_t> memory;  ///< Without it, half of the machine's.
    std::optional<std::uint64_t> table;
    bool may_grow = true;  ///< As WriterOptions::may_grow.
    unsigned jobs = 1;
    bool remote = false;  ///< The jobs run elsewhere, so each has the whole cap.
  };

  explicit Resources(const Request& request);

  /// The MaxID of the results. It does not depend on the jobs or on the method.
  [[nodiscard]] std::uint64_t table() const { return table_; }

  [[nodiscard]] bool may_grow() const { return request_.may_grow; }

  /// Whether the user has fixed the table at its default size, from which it would otherwise grow.
  [[nodiscard]] bool holds_default_table() const;

  /// The MaxID of intermediate streams.
  [[nodiscard]] std::uint64_t work_table(const Workload& workload) const;

  /// Whether the cap has no room for make and a job, and one process can do the work instead.
  [[nodiscard]] bool calls_for_one_process(const Workload& workload) const;

  /// How many jobs run at once.
  [[nodiscard]] unsigned jobs(const Workload& workload) const;

  /// The cap of each, if it needs one. Throws if the build's cap leaves too little for one job.
  [[nodiscard]] std::optional<std::uint64_t> job_memory(const Workload& workload) const;

 private:
  [[nodiscard]] std::uint64_t pool(const Workload& workload) const;
  [[nodiscard]] std::uint64_t job_need(const Workload& workload) const;

  Request request_;
  std::uint64_t cap_;
  std::uint64_t table_;
};

}  // namespace bddstream::make_build

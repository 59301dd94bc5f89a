#include "libproblem/constraints/search/write_solutions.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "bddstream/context.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/estimate.hpp"
#include "libproblem/constraints/search/path_writer.hpp"
#include "libproblem/constraints/search/tuning.hpp"

namespace bddstream::solve {
namespace {

/// Hands out prefixes that cover the search, in order. Nothing of a region is written until all of
/// it is listed, so regions start small, and grow only in step with the work that has been done.
class RegionCutter {
 public:
  RegionCutter(const CompiledProblem& compiled, double region_steps)
      : state_(compiled), steps_(region_steps) {
    most_steps_ =
        std::max(region_steps, estimate(state_, Path().view(), 16).steps / tuning::kMostRegions);
  }

  /// Without `may_split`, what is left comes in as few pieces as it can.
  std::optional<Path> next(bool may_split) {
    if (waiting_.empty()) return std::nullopt;
    Path path = std::move(waiting_.back());
    waiting_.pop_back();
    steps_ = std::min(tuning::kRegionGrowth * steps_, most_steps_);
    for (unsigned forks = 0; may_split && forks < tuning::kMostForksToRegion && is_large(path);
         ++forks) {
      if (!extend_to_fork(state_, path)) break;
      waiting_.push_back(path.then(true));
      path = path.then(false);
    }
    return path;
  }

  /// The estimated work that the last region was cut to.
  [[nodiscard]] double region_steps() const { return steps_; }

 private:
  bool is_large(const Path& path) { return estimate(state_, path.view(), 4).steps > steps_; }

  State state_;
  double steps_;
  double most_steps_;
  std::vector<Path> waiting_{Path()};
};

struct Region {
  enum class Status { running, listed, abandoned };

  Path prefix;
  double estimated_steps = 0;
  std::vector<Word> solutions = {};  ///< For each path to true, its length and then its words.
  Status status = Status::running;
};

/// Lists the paths to true in one region.
class Lister final : public Listener {
 public:
  Lister(std::size_t most_words, const std::atomic<bool>& wanted)
      : most_words_(most_words), wanted_(wanted) {}

  /// Nothing if there are too many, or if they are no longer wanted.
  std::optional<std::vector<Word>> list(Search& search, const Path& prefix) {
    words_.clear();
    if (!effort::attempt([&] { search.run(prefix.view(), *this); })) return std::nullopt;
    return words_;
  }

  [[nodiscard]] std::uint64_t paths() const { return paths_; }

 private:
  void arrive(const State& state, Var length) override {
    words_.push_back(length);
    for (Var block = 0; 64 * block < length; ++block) words_.push_back(state.ones(block));
    ++paths_;
    if (words_.size() > most_words_) throw OverBudget();
  }
  bool poll(const State& /*state*/, Var /*length*/) override {
    if (!wanted_) throw effort::TooLong();
    return false;
  }
  void turn(Handle /*low*/) override {}
  Handle retreat(Var /*length*/, Handle /*result*/) override { return Handle::temporary(); }
  [[nodiscard]] bool alive(Handle handle) const override { return handle.is_constant(); }

  std::vector<Word> words_;
  std::uint64_t paths_ = 0;
  std::size_t most_words_;
  const std::atomic<bool>& wanted_;
};

/// Threads that list regions ahead of the writer. A region with too many solutions is left to the
/// writer's own search. So are all later ones if anything stops a thread, lack of memory included.
class ListerPool {
 public:
  ListerPool(const CompiledProblem& compiled, const SearchOptions& options)
      : compiled_(compiled),
        cutter_(compiled, options.region_steps),
        most_ahead_(tuning::kRegionsAheadPerJob * options.jobs),
        bytes_per_job_(options.spare_bytes / options.jobs),
        most_waiting_words_(options.spare_bytes / 4 / sizeof(Word)) {
    threads_.reserve(options.jobs);
    try {
      while (threads_.size() < options.jobs) threads_.push_back(start_thread([this] { work(); }));
    } catch (const std::exception&) {
      if (threads_.empty()) wanted_ = false;
    }
  }
  ListerPool(const ListerPool&) = delete;
  ListerPool& operator=(const ListerPool&) = delete;
  ~ListerPool() {
    cancel();
    threads_.clear();
  }

  /// The next region in order, once it is no longer running.
  std::optional<Region> take(Writer& writer) {
    std::unique_lock lock(mutex_);
    while (regions_.empty() ? wanted_ && !exhausted_
                            : regions_.front().status == Region::Status::running) {
      finished_.wait_for(lock, std::chrono::milliseconds(20));
      lock.unlock();
      writer.poll();
      lock.lock();
    }
    if (splitter_failure_) std::rethrow_exception(splitter_failure_);
    if (regions_.empty()) {
      auto rest = cutter_.next(false);
      if (!rest) return std::nullopt;
      return Region{.prefix = std::move(*rest), .status = Region::Status::abandoned};
    }
    Region region = std::move(regions_.front());
    regions_.pop_front();
    waiting_words_ -= region.solutions.size();
    room_.notify_all();
    return region;
  }

 private:
  void cancel() {
    const std::scoped_lock lock(mutex_);
    wanted_ = false;
    room_.notify_all();
    finished_.notify_one();
  }

  void work() {
    Region* region = nullptr;
    try {
      Search search(compiled_, bytes_per_job_ / 4);
      Lister lister(bytes_per_job_ / 8 / sizeof(Word), wanted_);
      double estimated_steps = 0;
      for (std::uint64_t done = 1; (region = claim()) != nullptr; ++done) {
        estimated_steps += region->estimated_steps;
        auto solutions = lister.list(search, region->prefix);
        finish(*std::exchange(region, nullptr), std::move(solutions));
        if (shares_much(done, estimated_steps, search.steps(), lister.paths())) cancel();
      }
    } catch (...) {
      if (region != nullptr) finish(*region, std::nullopt);
      cancel();
    }
  }

  /// Listing goes far ahead only to get round a slow region. When it is the writer that is slow,
  /// that would take its processor, and leave it to finish alone.
  [[nodiscard]] bool has_room() const {
    const auto running = std::ranges::find(regions_, Region::Status::running, &Region::status);
    return running - regions_.begin() < tuning::kEnoughReady && regions_.size() < most_ahead_ &&
           waiting_words_ <= most_waiting_words_;
  }

  Region* claim() {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] { return !wanted_ || has_room(); });
    if (!wanted_) return nullptr;
    try {
      if (auto prefix = cutter_.next(true)) {
        regions_.push_back({std::move(*prefix), cutter_.region_steps()});
        return &regions_.back();
      }
    } catch (...) {  // A prefix may be lost, so the stream cannot go on.
      splitter_failure_ = std::current_exception();
      wanted_ = false;
    }
    exhausted_ = true;
    finished_.notify_one();
    return nullptr;
  }

  void finish(Region& region, std::optional<std::vector<Word>> solutions) {
    const std::scoped_lock lock(mutex_);
    region.status = solutions ? Region::Status::listed : Region::Status::abandoned;
    if (solutions) region.solutions = std::move(*solutions);
    waiting_words_ += region.solutions.size();
    finished_.notify_one();
  }

  /// One search with one cache does better if solutions are dense, or if regions take far less than
  /// their estimates, which means that they mostly repeat earlier ones.
  static bool shares_much(std::uint64_t regions, double estimated_steps, std::uint64_t steps,
                          std::uint64_t paths) {
    return paths > tuning::kFewPaths + steps / tuning::kLeastStepsPerPath ||
           (regions > tuning::kFewRegions &&
            steps < tuning::kLeastShareOfEstimate * estimated_steps);
  }

  const CompiledProblem& compiled_;
  RegionCutter cutter_;
  std::size_t most_ahead_;
  std::size_t bytes_per_job_;
  std::size_t most_waiting_words_;
  std::size_t waiting_words_ = 0;
  std::mutex mutex_;
  std::condition_variable room_;
  std::condition_variable finished_;
  std::deque<Region> regions_;
  std::atomic<bool> wanted_ = true;
  bool exhausted_ = false;
  std::exception_ptr splitter_failure_;
  std::vector<std::jthread> threads_;
};

/// Returns what the last path led to.
Handle write_listed(const std::vector<Word>& solutions, PathWriter& paths) {
  Handle result = Handle::constant(false);
  for (std::size_t at = 0; at < solutions.size();) {
    const PathView path{solutions.data() + at + 1, static_cast<Var>(solutions[at])};
    paths.move_to(path, result);
    result = Handle::constant(true);
    at += 1 + PathView::words_for(path.length);
  }
  return result;
}

}  // namespace

SearchOptions search_options(std::uint64_t table, unsigned jobs) {
  const std::size_t beside_writer = share::free_beside(writer_memory(table));
  const std::size_t spare = share::modestly(
      std::max(share::kJob.of(beside_writer), share::kLeastJob.bytes()), tuning::kSpareWithoutCap);
  return {static_cast<unsigned>(std::min<std::size_t>(jobs, spare / tuning::kLeastPerJob)), spare};
}

Handle write_solutions(const CompiledProblem& compiled, const SearchOptions& options,
                       Writer& writer) {
  const std::size_t own_bytes = options.jobs > 1 ? options.spare_bytes / 2 : options.spare_bytes;
  const std::size_t segment_bytes = std::min(options.spare_bytes / 8, tuning::kMostSegmentBytes);
  Search search(compiled, own_bytes - segment_bytes);
  const auto registration = writer.on_wrap([&] { search.forget(); });
  PathWriter paths(writer, compiled.shown_variables, segment_bytes);
  if (options.jobs <= 1) return search.run(Path().view(), paths);

  SearchOptions for_pool = options;
  for_pool.spare_bytes /= 2;
  ListerPool pool(compiled, for_pool);
  Handle result = Handle::constant(false);
  while (const auto region = pool.take(writer)) {
    paths.move_to(region->prefix.view(), result);
    result = region->status == Region::Status::listed ? write_listed(region->solutions, paths)
                                                      : search.run(region->prefix.view(), paths);
  }
  return paths.retreat(0, result);
}

}  // namespace bddstream::solve

#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <thread>

namespace bddstream::sweep {

/// The requests of a level are dealt to two lanes by their keys, whether or not there are two
/// threads. So nothing but the time depends on the threads.
inline constexpr unsigned kLanes = 2;

/// Runs a step for both lanes, side by side if it may.
class Lanes {
 public:
  explicit Lanes(unsigned threads) : may_share_(threads > 1) {}
  Lanes(const Lanes&) = delete;
  Lanes& operator=(const Lanes&) = delete;
  ~Lanes();

  /// Returns or throws only when neither lane is running. `items` says how much work there is.
  template <class Step>
  void run(std::uint64_t items, const Step& step) {
    run_both(items, std::cref(step));
  }

  /// Two stages side by side: `use` has one batch on this thread while `fill` makes the next, until
  /// that returns false.
  template <class Batch, class Fill, class Use>
  void pipe(std::uint64_t items, const Fill& fill, const Use& use) {
    std::array<Batch, 2> batches;
    const auto use_and_fill = [&](Batch& used, Batch& next) {
      bool has_next = false;
      run(items, [&](unsigned lane) { lane == 0 ? use(used) : void(has_next = fill(next)); });
      return has_next;
    };
    bool is_filled = fill(batches[0]);
    for (unsigned turn = 0; is_filled; turn ^= 1) {
      is_filled = use_and_fill(batches[turn], batches[turn ^ 1]);
    }
  }

  /// 1 on the second thread, and 0 on any other.
  static unsigned thread();

 private:
  /// Of lane 1's step. Whoever gets to an offered step first takes it, so a second thread that has
  /// no processor holds nothing up.
  enum class State : std::uint32_t { idle, offered, taken, closed };

  void run_both(std::uint64_t items, const std::function<void(unsigned)>& step);
  bool start_helper();
  void help();
  bool take();
  void run_lane(unsigned lane) noexcept;
  void set(State state);
  void wait_while(State state) const;

  bool may_share_;
  const std::function<void(unsigned)>* step_ = nullptr;
  std::exception_ptr failures_[kLanes];
  std::atomic<State> state_{State::idle};
  std::thread helper_;
};

}  // namespace bddstream::sweep

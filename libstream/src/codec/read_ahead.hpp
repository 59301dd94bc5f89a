#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <string>
#include <thread>

#include "batch_decoder.hpp"
#include "bddstream/context.hpp"

namespace bddstream::detail {

/// Runs a BatchDecoder on a thread of its own, up to the end mark or the first failure. The input
/// must be one that never keeps a read waiting, or the thread could not be ended.
class ReadAhead {
 public:
  explicit ReadAhead(BatchDecoder& decoder)
      : thread_(start_thread([this, &decoder] { produce(decoder); })) {}
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  ~ReadAhead();

  /// The batch is good until the next call. Once the last has been given, the decoder and its
  /// window are no longer touched.
  const Batch& next();

 private:
  static constexpr std::size_t kSlots = 32;

  /// A side that has to wait sleeps until there is this much for it, so that waking is rare.
  static constexpr std::size_t kWorthWaking = kSlots / 2;

  struct Slot {
    Batch batch;
    std::string bytes;
  };

  void produce(BatchDecoder& decoder);
  bool wait_for_free_slot();

  std::array<Slot, kSlots> slots_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t filled_ = 0;
  std::size_t taken_ = 0;  // The last slot taken is still in use.
  bool ended_ = false;
  std::exception_ptr failure_;
  std::jthread thread_;  // Last, so that it ends before the other members do.
};

}  // namespace bddstream::detail

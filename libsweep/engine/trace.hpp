#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "libsweep/engine/numbering.hpp"
#include "libsweep/storage/level_tapes.hpp"

namespace bddstream::sweep {

/// A stack of weights or labels, which costs nothing for a kind that has none.
template <class T>
struct AttributeTape : Tape<T> {
  using Tape<T>::Tape;
};

template <>
struct AttributeTape<Unweighted> {
  AttributeTape(Store& /*store*/, Use /*use*/) {}
  static void push(Unweighted /*item*/) {}
  static Unweighted pop() { return {}; }
  static bool empty() { return true; }
};

/// All that the apply phase leaves for the reduce phase.
template <class Weight>
struct Trace {
  /// Each has cache lines of its own, since all are written all the time.
  struct alignas(64) Partition {
    Partition(Store& store, unsigned number)
        : numbering(store, number, Use::cold), arcs(store, Use::cold), weights(store, Use::cold) {}

    Numbering numbering;
    Tape<std::array<Arc, 2>> arcs;
    AttributeTape<Weight> weights;
    std::vector<std::uint64_t> requests;  ///< How many it had on each level that was visited.
  };

  explicit Trace(Store& store) {
    partitions.reserve(store.partitions());
    for (unsigned at = 0; at < store.partitions(); ++at) partitions.emplace_back(store, at);
  }

  std::vector<Partition> partitions;
  std::vector<LevelIndex> visited;  ///< The levels that had requests, from the top down.
  Arc root{};
  Weight root_weight{};
};

/// The requests that wait for their level. Each partition sends on tapes of its own, so a request
/// queue is one tape from each partition, and no thread takes a lock.
class RequestQueues {
 public:
  RequestQueues(Store& store, std::size_t levels) : partitioning_(store.partitions()) {
    for (unsigned at = 0; at < partitioning_.count(); ++at) {
      senders_.emplace_back(store, partitioning_.queue(levels, 0));
    }
  }

  LevelTapes& of_sender(unsigned partition) { return senders_[partition]; }

  [[nodiscard]] std::uint64_t arrivals(LevelIndex level) const {
    std::uint64_t sum = 0;
    for (const LevelTapes& sender : senders_) {
      for (unsigned to = 0; to < partitioning_.count(); ++to) {
        sum += sender.size_of(partitioning_.queue(level, to));
      }
    }
    return sum;
  }

  /// By sender. Other partitions may meanwhile send to lower levels.
  std::vector<RawTape> take(LevelIndex level, unsigned partition, std::size_t item_bytes) {
    std::vector<RawTape> tapes;
    tapes.reserve(senders_.size());
    for (LevelTapes& sender : senders_) {
      tapes.push_back(sender.take(partitioning_.queue(level, partition), item_bytes));
    }
    return tapes;
  }

 private:
  Partitioning partitioning_;
  std::vector<LevelTapes> senders_;
};

}  // namespace bddstream::sweep

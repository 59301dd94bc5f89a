#pragma once

#include <cassert>
#include <numeric>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "libsweep/engine/trace.hpp"
#include "libsweep/engine/vectors.hpp"

namespace bddstream::sweep {

/// The top-down phase of a sweep. On each level, a partition numbers the distinct requests in its
/// queue, expands them, and sends the children to the queues of their levels.
template <Expansion E>
class ApplyPhase {
 public:
  using Weight = typename E::Weight;

  ApplyPhase(Store& store, E& expansion, Workers& workers)
      : store_(store),
        expansion_(expansion),
        workers_(workers),
        partitioning_(store.partitions()),
        queues_(store, expansion.levels().size()),
        trace_(store),
        copies_(store.partitions()) {
    while (requests_.size() < partitioning_.count()) requests_.emplace_back(store, 1);
  }

  Trace<Weight> run() && {
    Cursor cursor(expansion_, 0);
    cursor.root();
    send(cursor, 1, 0, expansion_.levels().size());
    trace_.root = cursor.arcs()[0];
    trace_.root_weight = cursor.weight(0);
    LevelIndex level = partitioning_.level_of(trace_.root);
    const Phase phase("sweeping down", [&] { return std::to_string(level) + " levels to go"; });
    for (; level > 0; --level) visit(level);
    return std::move(trace_);
  }

 private:
  using Cursor = typename E::Cursor;

  void visit(LevelIndex level) {
    const std::uint64_t arrivals = queues_.arrivals(level);
    if (arrivals == 0) return;
    throw_if_stop_requested();
    expansion_.enter(level);
    trace_.visited.push_back(level);
    workers_.run(arrivals, partitioning_.count(), [&](unsigned partition) {
      number_requests(level, partition);
      if constexpr (ReadsOperands<E>) expansion_.load(partition);
    });
    const std::uint64_t requests = size_of_all(requests_);
    assert(requests >= 1 && requests <= arrivals);
    workers_.run(arrivals, partitioning_.count(),
                 [&](unsigned partition) { expand(level, partition); });
    assert(queues_.arrivals(level) == 0);
    if (const auto& on_level = store_.options().on_level) {
      on_level(requests, std::reduce(copies_.begin(), copies_.end()));
    }
  }

  void number_requests(LevelIndex level, unsigned partition) {
    const auto width = expansion_.key_bytes(level);
    std::vector<RawTape> sources = queues_.take(level, partition, width);
    RawTape distinct(store_, width);
    auto& own = trace_.partitions[partition];
    own.numbering.ask(sources, width, [&](const char* keys, std::size_t count) {
      distinct.append_bytes(keys, count * width);
    });
    own.requests.push_back(distinct.size());
    requests_[partition] = std::move(distinct);
  }

  void expand(LevelIndex level, unsigned partition) {
    RawTape requests = std::exchange(requests_[partition], RawTape(store_, 1));
    Cursor cursor(expansion_, partition);
    if constexpr (ReadsOperands<E>) {
      cursor.preview([&](auto visit) { scan_items(requests, tuning::kBatch, visit); });
    }
    auto& own = trace_.partitions[partition];
    const auto expand_batch = [&](const char* keys, std::size_t count) {
      with_vectors([&] {
        cursor.expand(keys, count);
        send(cursor, 2 * count, partition, level);
      });
      own.arcs.append_bytes(cursor.arcs(), 2 * count * sizeof(Arc));
      for (std::size_t child = 0; child < 2 * count; ++child)
        own.weights.push(cursor.weight(child));
    };
    drain_items(std::move(requests), batch_of(expansion_.key_bytes(level)), expand_batch);
    if constexpr (requires { cursor.copies(); }) copies_[partition] = cursor.copies();
  }

  /// Terminals are sent like all other children, so that nothing branches on them. Their queue is
  /// emptied afterwards.
  void send(const Cursor& cursor, std::size_t count, unsigned partition,
            [[maybe_unused]] LevelIndex from) {
    const Arc* const arcs = cursor.arcs();
    assert(std::all_of(arcs, arcs + count, [&](Arc arc) {
      const LevelIndex to = partitioning_.level_of(arc);
      return to < from && (to != 0 || arc.queue() == 0);
    }));
    LevelTapes& tapes = queues_.of_sender(partition);
    tapes.push_each(
        count, [&](std::size_t child) { return arcs[child].queue(); },
        [&](std::size_t child) {
          return expansion_.key_bytes(partitioning_.level_of(arcs[child]));
        },
        [&](std::size_t child, char* place) { cursor.copy_key(child, place); });
    tapes.open(0, expansion_.key_bytes(0)).truncate(0);
  }

  Store& store_;
  E& expansion_;
  Workers& workers_;
  Partitioning partitioning_;
  RequestQueues queues_;
  Trace<Weight> trace_;

  // By partition, for the present level.
  std::vector<RawTape> requests_;  // The distinct ones.
  std::vector<std::uint64_t> copies_;
};

}  // namespace bddstream::sweep

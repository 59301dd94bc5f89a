#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "libsweep/engine/trace.hpp"
#include "libsweep/engine/vectors.hpp"

namespace bddstream::sweep {

/// An evaluation has no nodes to make, so its cursor may give a request any number of children.
/// Their weights then tell them apart, and Branch::is_high means nothing.
template <class C>
concept ListsChildren = requires(const C& cursor, std::size_t child) {
  cursor.size();
  cursor.parent(child);
};

/// An evaluation that sees the sum for each distinct key. `enter` comes before each level, while no
/// partition works, and may set the digits of levels that have no requests yet.
template <class V>
concept ObservesLevels = requires(V& evaluation, const char* keys, const typename V::Digit* sums,
                                  std::size_t count, Level level, unsigned partition) {
  evaluation.enter(level, /*partitions=*/1U);
  evaluation.observe(keys, sums, count, level, partition);
};

/// Runs an expansion with an evaluation, and builds nothing. A value travels with its key, and the
/// values of equal keys are added. Nothing is kept of a level once it has been expanded, and a
/// level may be wider than the memory.
template <Expansion E, Evaluation<typename E::Weight> V>
class TopDownEvaluation {
 public:
  using Digit = typename V::Digit;

  TopDownEvaluation(Store& store, E expansion, V evaluation)
      : store_(planned(store, expansion)),
        expansion_(std::move(expansion)),
        evaluation_(std::move(evaluation)),
        levels_(expansion_.levels()),
        partitioning_(store.partitions()),
        queues_(store, levels_.size()),
        partitions_(store.partitions()) {
    for (Partition& own : partitions_) {
      own.sent = empty_sum();
      own.totals = {own.sent, own.sent};
    }
  }

  void run() {
    Cursor cursor(expansion_, 0);
    cursor.root();
    send(cursor, 0, 0, 0, [&](const auto& branch, Digit* out) { evaluation_.start(branch, out); });
    LevelIndex level = partitioning_.level_of(cursor.arcs()[0]);
    Workers workers(store_.options().threads);
    const Phase phase("evaluating", [&] { return std::to_string(level) + " levels to go"; });
    for (; level > 0; --level) visit(level, workers);
  }

  /// The sum of what has reached a terminal. If run() has thrown, that is the sum over some paths.
  [[nodiscard]] std::vector<Digit> total(bool terminal) const {
    assert(terminal || V::kSumsTerminalZero);
    std::vector<Digit> sum = empty_sum();
    for (const Partition& own : partitions_) {
      evaluation_.add(sum.data(), own.totals[terminal].data(), kConstantLevel);
    }
    return sum;
  }

 private:
  using Cursor = typename E::Cursor;
  using KeyWidth = decltype(std::declval<E&>().key_bytes(0));

  struct alignas(64) Partition {
    Pages keys;
    Pages values;
    std::array<std::vector<Digit>, 2> totals;
    std::vector<Digit> sent;  ///< A value on its way to a terminal.
    std::uint64_t requests = 0;
  };

  /// The tables here take the place of the work areas that earlier operations have left.
  static Store& planned(Store& store, const E& expansion) {
    store.trim();
    store.plan(expansion.levels().size());
    return store;
  }

  [[nodiscard]] std::vector<Digit> empty_sum() const {
    std::vector<Digit> sum(evaluation_.digits(kConstantLevel));
    evaluation_.clear(sum.data(), kConstantLevel);
    return sum;
  }

  // A record is a key and then a value, each padded so that the next value is aligned.
  static constexpr std::size_t padded(std::size_t bytes) {
    constexpr std::size_t kAlignment = std::max<std::size_t>(alignof(Digit), 8);
    return (bytes + kAlignment - 1) / kAlignment * kAlignment;
  }
  [[nodiscard]] std::size_t value_offset(LevelIndex level) const {
    return padded(expansion_.key_bytes(level));
  }
  [[nodiscard]] std::size_t record_bytes(LevelIndex level) const {
    return value_offset(level) + padded(evaluation_.digits(levels_[level]) * sizeof(Digit));
  }

  void visit(LevelIndex level, Workers& workers) {
    const std::uint64_t arrivals = queues_.arrivals(level);
    if (arrivals == 0) return;
    throw_if_stop_requested();
    expansion_.enter(level);
    if constexpr (ObservesLevels<V>) evaluation_.enter(levels_[level], partitions_.size());
    if constexpr (ReadsOperands<E>) {
      workers.run(arrivals, partitions_.size(), [&](unsigned number) { expansion_.load(number); });
    }
    workers.run(arrivals, partitions_.size(), [&](unsigned number) {
      std::vector<RawTape> sources = queues_.take(level, number, record_bytes(level));
      split(sources, {}, level, number);
    });
    std::uint64_t requests = 0;
    for (Partition& own : partitions_) requests += std::exchange(own.requests, 0);
    assert(requests >= 1 && requests <= arrivals && queues_.arrivals(level) == 0);
    if (const auto& on_level = store_.options().on_level) on_level(requests, 0);
  }

  void split(std::span<RawTape> sources, Split plan, LevelIndex level, unsigned number) {
    const KeyWidth width = expansion_.key_bytes(level);
    const std::size_t stride = record_bytes(level);
    const std::size_t count = plan.count_parts(
        store_, size_of_all(sources), KeyTable<KeyWidth>::bytes_for_a_key(width) + stride - width);
    if (count == 1) {
      KeyTable<KeyWidth> table(partitions_[number].keys, width, plan.most_keys);
      for (RawTape& source : sources) merge(std::move(source), table, level, partitions_[number]);
      return expand(table, level, number);
    }
    for (RawTape& part : plan.deal(sources, width, stride, count, [](auto /*routes*/) {})) {
      split({&part, 1}, plan.one_of(count), level, number);
    }
  }

  /// Adds the value of each record to the sum for its key.
  void merge(RawTape source, KeyTable<KeyWidth>& table, LevelIndex level, Partition& own) const {
    const Level name = levels_[level];
    const auto digits = evaluation_.digits(name);
    const std::size_t stride = record_bytes(level);
    const std::size_t offset = value_offset(level);
    std::array<std::uint32_t, tuning::kBatch> numbers;
    drain_items(std::move(source), numbers.size(), [&](const char* records, std::size_t count) {
      std::size_t known = table.size();
      table.number(records, count, stride, numbers.data());
      Digit* const sums = area_of<Digit>(own.values, table.capacity() * digits).data();
      for (; known < table.size(); ++known) evaluation_.clear(sums + known * digits, name);
      for (std::size_t at = 0; at < count; ++at) __builtin_prefetch(sums + numbers[at] * digits);
      for (std::size_t at = 0; at < count; ++at) {
        evaluation_.add(sums + numbers[at] * digits,
                        reinterpret_cast<const Digit*>(records + at * stride + offset), name);
      }
    });
  }

  void expand(const KeyTable<KeyWidth>& table, LevelIndex level, unsigned number) {
    Cursor cursor(expansion_, number);
    if constexpr (ReadsOperands<E>) {
      cursor.preview([&](auto visit) { visit(table.keys(), table.size()); });
    }
    const KeyWidth width = expansion_.key_bytes(level);
    const auto digits = evaluation_.digits(levels_[level]);
    const auto* const sums = static_cast<const Digit*>(partitions_[number].values.data());
    if constexpr (ObservesLevels<V>) {
      evaluation_.observe(table.keys(), sums, table.size(), levels_[level], number);
    }
    for (std::size_t first = 0; first < table.size(); first += batch_of(width)) {
      const std::size_t count = std::min(batch_of(width), table.size() - first);
      with_vectors([&] {
        cursor.expand(table.keys() + first * width, count);
        for (std::size_t child = 0; child < children_in(cursor, count); ++child) {
          send(cursor, child, levels_[level], number, [&](const auto& branch, Digit* out) {
            evaluation_.send(sums + (first + parent_in(cursor, child)) * digits, branch, out);
          });
        }
      });
    }
    partitions_[number].requests += table.size();
  }

  static std::size_t children_in(const Cursor& cursor, std::size_t parents) {
    if constexpr (ListsChildren<Cursor>) return cursor.size();
    return 2 * parents;
  }
  static std::size_t parent_in(const Cursor& cursor, std::size_t child) {
    if constexpr (ListsChildren<Cursor>) return cursor.parent(child);
    return child / 2;
  }

  template <class Write>
  [[gnu::always_inline]] void send(const Cursor& cursor, std::size_t child, Level from,
                                   unsigned number, Write write_value) {
    const Arc arc = cursor.arcs()[child];
    if (!V::kSumsTerminalZero && arc.bits == 0) return;
    const LevelIndex level = partitioning_.level_of(arc);
    const Branch<typename E::Weight> branch{from, levels_[level], child % 2 != 0, arc.flag(),
                                            cursor.weight(child)};
    assert(branch.to > from);
    if (level == 0) {
      Partition& own = partitions_[number];
      write_value(branch, own.sent.data());
      return evaluation_.add(own.totals[arc.flag()].data(), own.sent.data(), kConstantLevel);
    }
    const std::size_t bytes = record_bytes(level);
    char* const record = queues_.of_sender(number).open(arc.queue(), bytes).push_item(bytes);
    cursor.copy_key(child, record);
    write_value(branch, reinterpret_cast<Digit*>(record + value_offset(level)));
  }

  Store& store_;
  E expansion_;
  V evaluation_;
  std::span<const Level> levels_;
  Partitioning partitioning_;
  RequestQueues queues_;
  std::vector<Partition> partitions_;
};

}  // namespace bddstream::sweep

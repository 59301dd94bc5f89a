#pragma once

#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {

/// Gives `take` so few items at a time that their accesses can be added in one call.
template <class T, class Take>
void in_batches(std::span<T> items, Take take) {
  for (std::size_t at = 0; at < items.size(); at += tuning::kBatch) {
    take(items.subspan(at, std::min(tuning::kBatch, items.size() - at)));
  }
}

/// An array of any length, all zero at first, whose reads are answered once all is written.
template <class Index, class Value>
class DeferredArray {
 public:
  /// A write, or with the value zero a read.
  struct [[gnu::packed]] Access {
    Index index;
    Value value;

    [[nodiscard]] bool is_question() const { return value == Value{}; }
  };

  /// One thread deals the accesses, and so can keep the parts of all partitions open. All threads
  /// carry them out.
  DeferredArray(Store& store, std::uint64_t expected_size)
      : store_(store),
        tasks_(store.partitions()),
        capacity_(capacity_for(store, expected_size)),
        queries_(store, capacity_, expected_size,
                 std::min<std::size_t>(tasks_ * store.most_parts(), UINT8_MAX + 1)) {}

  void add(std::span<const Access> accesses) { queries_.add_all(accesses); }

  void resolve(Workers& workers) {
    const std::size_t capacity = std::min<std::uint64_t>(capacity_, queries_.end());
    const unsigned tasks = queries_.end() > capacity ? tasks_ : 1;
    const std::span<Value> area = area_of<Value>(store_.shared_area(), tasks * capacity);
    queries_.carry_out(workers, tasks, [&](unsigned task, Range<Access, Value> range) {
      carry_out(area.subspan(task * capacity, range.count), range);
    });
  }

  /// What each read found, in turn.
  Value next() { return queries_.next_answer(); }
  void next(std::span<Value> values) { queries_.next_answers(values); }

 private:
  /// Ranges that stay near the processor, unless that would take a second round.
  static std::size_t capacity_for(Store& store, std::uint64_t expected_size) {
    const std::size_t most = std::bit_floor(
        std::max<std::size_t>(store.claim_all_areas() / store.partitions() / sizeof(Value), 1));
    const std::size_t least = std::bit_ceil(expected_size / store.most_parts() + 1);
    return std::min(most, std::max(least, tuning::kNearRange()));
  }

  static void carry_out(std::span<Value> values, Range<Access, Value>& range) {
    std::ranges::fill(values, Value{});
    drain_batches(std::move(range.accesses), tuning::kBatch,
                  [&, first = range.first](std::span<const Access> batch) {
                    std::array<Value, tuning::kBatch> found;
                    std::size_t questions = 0;
                    for (const Access& access : batch)
                      __builtin_prefetch(&values[access.index - first]);
                    for (const Access& access : batch) {
                      Value& value = values[access.index - first];
                      const Value kept = value & -static_cast<Value>(access.is_question());
                      value = found[questions] = kept | access.value;
                      questions += access.is_question() ? 1 : 0;
                    }
                    range.answers.append(std::span(found).first(questions));
                  });
  }

  Store& store_;
  unsigned tasks_;
  std::size_t capacity_;
  RangeQueries<Access, Value> queries_;
};

}  // namespace bddstream::sweep

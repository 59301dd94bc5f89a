#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "libsweep/engine/key_table.hpp"

namespace bddstream::sweep {

/// Finds the distinct keys among any number, and later gives each arrival the value of its key.
///
/// Keys that fit the work area are numbered with a hash table, and the numbers are kept. More than
/// that are first dealt into parts by another hash, and their routes are kept. Values go back the
/// same way: through the numbers within a part, and then along the routes into the order of
/// arrival. Rounds are answered last to first.
class Numbering {
 public:
  Numbering(Store& store, unsigned partition, Use use)
      : store_(store),
        area_(store.partition_area(partition)),
        numbers_(store, use),
        routes_(store, use) {}

  /// Uses up the keys that came from each partition. Calls take(keys, count) with the distinct
  /// ones, some at a time.
  template <Width W, class Take>
  void ask(std::span<RawTape> sources, W width, Take take) {
    first_parts_.push_back(parts_.size());
    for (const RawTape& source : sources) arrivals_.push_back(source.size());
    split(sources, width, {}, take);
  }

  /// `give` fills spans with the values of the last round's distinct keys, in the order in which
  /// they were taken. The value of each arrival goes to to(p), if it came from partition p.
  template <class Value, class Give, class To>
  void answer(unsigned partitions, Give give, To to) {
    std::size_t next = first_parts_.back();
    const Part whole = parts_[next];
    merge<Value>(next, give, std::span(arrivals_).last(partitions), to);
    assert(next == parts_.size());
    numbers_.truncate(whole.first_number);
    routes_.truncate(whole.first_route);
    parts_.resize(first_parts_.back());
    first_parts_.pop_back();
    arrivals_.resize(arrivals_.size() - partitions);
  }

 private:
  /// The parts of a round form a tree, which is listed parents first.
  struct Part {
    std::uint64_t first_number;
    std::uint64_t first_route;
    std::uint64_t arrivals;
    std::uint32_t keys;
    std::uint32_t children;
  };

  template <class Value>
  using Destination = std::function<Tape<Value>&(unsigned)>;

  template <Width W, class Take>
  void split(std::span<RawTape> sources, W width, Split plan, Take& take) {
    const std::size_t self = parts_.size();
    parts_.push_back({numbers_.size(), routes_.size(), size_of_all(sources), 0, 0});
    const std::size_t count =
        plan.count_parts(store_, parts_[self].arrivals, KeyTable<W>::bytes_for_a_key(width));
    if (count == 1) {
      parts_[self].keys = number(sources, width, plan.most_keys, take);
      return;
    }
    parts_[self].children = count;
    const auto note = [this](std::span<const Route> routes) { routes_.append(routes); };
    for (RawTape& part : plan.deal(sources, width, width, count, note)) {
      split({&part, 1}, width, plan.one_of(count), take);
    }
  }

  template <Width W, class Take>
  std::size_t number(std::span<RawTape> sources, W width, std::size_t most_keys, Take& take) {
    KeyTable<W> table(area_, width, most_keys);
    std::array<std::uint32_t, tuning::kBatch> found;
    for (RawTape& source : sources) {
      drain_items(std::move(source), found.size(), [&](const char* keys, std::size_t count) {
        table.number(keys, count, width, found.data());
        numbers_.append(std::span(found).first(count));
      });
    }
    take(table.keys(), table.size());
    return table.size();
  }

  template <class Value, class Give>
  void merge(std::size_t& next, Give& give, std::span<const std::uint64_t> arrivals,
             const Destination<Value>& to) {
    const Part part = parts_[next++];
    if (part.children == 0) {
      const std::span<Value> values = area_of<Value>(area_, part.keys);
      give(values);
      return hand_out(
          Scanner<std::uint32_t>(numbers_, part.first_number, part.first_number + part.arrivals),
          arrivals, to, [values](std::uint32_t number) { return values[number]; });
    }
    std::vector<Tape<Value>> children = make_tapes<Value>(store_, part.children);
    std::vector<Scanner<Value>> answers;
    for (Tape<Value>& child : children) {
      merge<Value>(next, give, {&parts_[next].arrivals, 1},
                   [&](unsigned) -> Tape<Value>& { return child; });
      child.park();
      answers.emplace_back(child);
    }
    hand_out(Scanner<Route>(routes_, part.first_route, part.first_route + part.arrivals), arrivals,
             to, [all = answers.data()](Route route) {
               return all[static_cast<std::size_t>(route)].next();
             });
  }

  /// Inlined, its loop would have too few registers.
  template <class Note, class Value, class Look>
  [[gnu::noinline]] static void hand_out(Scanner<Note> notes,
                                         std::span<const std::uint64_t> arrivals,
                                         const Destination<Value>& to, Look look) {
    std::array<Value, tuning::kBatch> values;
    for (unsigned source = 0; source < arrivals.size(); ++source) {
      Tape<Value>& tape = to(source);
      for (std::uint64_t left = arrivals[source]; left > 0;) {
        const auto batch = notes.next_batch(std::min<std::uint64_t>(left, values.size()));
        std::ranges::transform(batch, values.begin(), look);
        tape.append(std::span(values).first(batch.size()));
        left -= batch.size();
      }
    }
    assert(notes.done());
  }

  Store& store_;
  Pages& area_;
  Tape<std::uint32_t> numbers_;
  Tape<Route> routes_;
  std::vector<Part> parts_;
  std::vector<std::size_t> first_parts_;  // By round.
  std::vector<std::uint64_t> arrivals_;   // By round, and then by partition.
};

}  // namespace bddstream::sweep

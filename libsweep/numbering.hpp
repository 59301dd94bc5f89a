#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "key_table.hpp"
#include "tape.hpp"

namespace bddstream::sweep {

/// Which of several tapes an item went to. Unlike a plain byte it aliases nothing.
enum class Route : std::uint8_t {};

/// Finds the distinct keys among any number, and later gives each arrival the value of its key.
///
/// Keys that fit the work area are numbered with a hash table, and the numbers are kept. More than
/// that are first dealt into parts by another hash, and their routes are kept. Values go back the
/// same way: through the numbers within a part, and then along the routes into the order of
/// arrival. Rounds are answered last to first.
class Numbering {
 public:
  Numbering(Store& store, unsigned lane, Use use)
      : store_(store), area_(store.lane_area(lane)), numbers_(store, use), routes_(store, use) {}

  /// Uses up the keys that came from each lane. Gives `take` the distinct ones, a span at a time.
  template <class Key, class Take>
  void ask(std::array<Tape<Key>, kLanes> sources, Take take) {
    rounds_.push_back({{sources[0].size(), sources[1].size()}, parts_.size()});
    split<Key>(sources, sources[0].size() + sources[1].size(), 0, take);
  }

  /// `give` fills spans with the values of the last round's distinct keys, in the order in which
  /// they were taken. The value of each arrival goes to the tape of the lane that it came from.
  template <class Value, class Give>
  void answer(Give give, Tape<Value>& to_first, Tape<Value>& to_second) {
    const Round round = rounds_.back();
    const Part whole = parts_[round.first_part];
    std::size_t next = round.first_part;
    const Target<Value> targets[] = {{to_first, round.arrivals[0]}, {to_second, round.arrivals[1]}};
    merge<Value>(next, give, targets);
    numbers_.truncate(whole.first_number);
    routes_.truncate(whole.first_route);
    parts_.resize(round.first_part);
    rounds_.pop_back();
  }

 private:
  struct Round {
    std::array<std::uint64_t, kLanes> arrivals;
    std::size_t first_part;
  };

  /// The parts of a round form a tree, which is listed parents first.
  struct Part {
    std::uint64_t first_number;
    std::uint64_t first_route;
    std::uint64_t arrivals;
    std::uint32_t keys;
    std::uint32_t children;
  };

  template <class Value>
  struct Target {
    Tape<Value>& tape;
    std::uint64_t count;
  };

  /// `most_keys` is all but sure to bound the distinct keys. It falls with each split even where
  /// the arrivals do not, as when most have the same key.
  template <class Key, class Take>
  void split(std::span<Tape<Key>> sources, std::uint64_t most_keys, unsigned depth, Take& take) {
    const std::size_t self = parts_.size();
    parts_.push_back({numbers_.size(), routes_.size(), 0, 0, 0});
    for (const Tape<Key>& source : sources) parts_[self].arrivals += source.size();
    most_keys = std::min(most_keys, parts_[self].arrivals);
    const std::size_t capacity = std::clamp<std::size_t>(
        store_.lane_bytes() / KeyTable<Key>::kBytesForAKey, 2, tuning::kLargestTable);
    if (most_keys < capacity) {
      parts_[self].keys = number(sources, most_keys, take);
      return;
    }
    most_keys += most_keys / 8;
    const std::size_t count = std::min(most_keys / capacity + 1, store_.most_parts());
    parts_[self].children = count;
    for (Tape<Key>& part : deal(sources, count, depth)) {
      split<Key>({&part, 1}, most_keys / count, depth + 1, take);
    }
  }

  template <class Key, class Take>
  std::size_t number(std::span<Tape<Key>> sources, std::size_t most_keys, Take& take) {
    KeyTable<Key> table(area_, most_keys);
    for (Tape<Key>& source : sources) {
      drain_batches(std::move(source), tuning::kBatch,
                    [&](std::span<const Key> keys) { table.number(keys, numbers_); });
    }
    take(table.keys());
    return table.keys().size();
  }

  template <class Key>
  std::vector<Tape<Key>> deal(std::span<Tape<Key>> sources, std::size_t count, unsigned depth) {
    std::vector<Tape<Key>> parts = make_tapes<Key>(store_, count);
    for (Tape<Key>& source : sources) {
      drain(std::move(source), [&](const Key& key) {
        const std::size_t part = (detail::hash_words(hash_of(key), depth) >> 32) * count >> 32;
        parts[part].push(key);
        routes_.push(static_cast<Route>(part));
      });
    }
    for (Tape<Key>& part : parts) part.park();
    return parts;
  }

  template <class Value, class Give>
  void merge(std::size_t& next, Give& give, std::span<const Target<Value>> targets) {
    const Part part = parts_[next++];
    if (part.children == 0) {
      const std::span<Value> values = area_of<Value>(area_, part.keys);
      give(values);
      return hand_out(
          Scanner<std::uint32_t>(numbers_, part.first_number, part.first_number + part.arrivals),
          targets, [&](std::uint32_t number) { return values[number]; });
    }
    std::vector<Tape<Value>> children = make_tapes<Value>(store_, part.children);
    std::vector<Scanner<Value>> answers;
    for (Tape<Value>& child : children) {
      const Target<Value> target{child, parts_[next].arrivals};
      merge<Value>(next, give, {&target, 1});
      child.park();
      answers.emplace_back(child);
    }
    hand_out(Scanner<Route>(routes_, part.first_route, part.first_route + part.arrivals), targets,
             [&](Route route) { return answers[static_cast<std::size_t>(route)].next(); });
  }

  template <class Note, class Value, class Look>
  static void hand_out(Scanner<Note> notes, std::span<const Target<Value>> targets, Look look) {
    std::array<Value, tuning::kBatch> values;
    for (const auto& [tape, count] : targets) {
      for (std::uint64_t left = count; left > 0;) {
        const auto batch = notes.next_batch(std::min<std::uint64_t>(left, values.size()));
        std::ranges::transform(batch, values.begin(), look);
        tape.append(std::span(values).first(batch.size()));
        left -= batch.size();
      }
    }
  }

  Store& store_;
  Pages& area_;
  Tape<std::uint32_t> numbers_;
  Tape<Route> routes_;
  std::vector<Round> rounds_;
  std::vector<Part> parts_;
};

}  // namespace bddstream::sweep

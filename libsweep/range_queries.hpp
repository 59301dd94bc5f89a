#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "numbering.hpp"
#include "tape.hpp"

namespace bddstream::sweep {

/// Random access to an array that is larger than the memory. The accesses are collected, dealt by
/// index into ranges that do fit, and carried out a range at a time, each range's in their own
/// order. The answers then come back in the order of the questions.
///
/// An Access has an `index`, and is_question() tells whether it gets an Answer.
template <class Access, class Answer>
class RangeQueries {
 public:
  /// `capacity` elements fit in memory. The indices start at `first`. They may go on past
  /// `first + expected`, at the price of a further round.
  RangeQueries(Store& store, std::size_t capacity, std::uint64_t expected, std::uint64_t first = 0)
      : store_(store),
        capacity_(std::bit_floor(std::max<std::size_t>(capacity, 1))),
        first_(first),
        shift_(std::countr_zero(capacity_)),
        last_part_(store.most_parts() - 1),
        routes_(store) {
    while (expected > (last_part_ + 1) << shift_) ++shift_;
  }

  [[gnu::always_inline]] void add(const Access& access) {
    const std::size_t at = std::min<std::uint64_t>((access.index - first_) >> shift_, last_part_);
    if (at >= parts_.size()) [[unlikely]]
      add_parts(at + 1);
    parts_[at].push(access);
    end_ = std::max<std::uint64_t>(end_, access.index + std::uint64_t{1});
    if (access.is_question()) routes_.push(static_cast<Route>(at));
  }

  /// Calls `visit(first, count, accesses, answers)` for each range that has any accesses, lowest
  /// first. It must push an answer for each question.
  template <class Visit>
  void carry_out(const Visit& visit) {
    for (Tape<Access>& part : parts_) part.park();
    answers_ = make_tapes<Answer>(store_, parts_.size());
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      if (!parts_[at].empty()) carry_out_part(at, visit);
      answers_[at].park();
      scanners_.emplace_back(answers_[at]);
    }
    next_route_.emplace(routes_);
  }

  [[gnu::always_inline]] Answer next_answer() {
    return scanners_[static_cast<std::size_t>(next_route_->next())].next();
  }

 private:
  [[gnu::noinline]] void add_parts(std::size_t count) {
    while (parts_.size() < count) parts_.emplace_back(store_);
  }

  template <class Visit>
  void carry_out_part(std::size_t at, const Visit& visit) {
    const std::uint64_t first = first_ + (std::uint64_t{at} << shift_);
    const std::uint64_t count = at + 1 == parts_.size() ? end_ - first : std::uint64_t{1} << shift_;
    if (count <= capacity_) return visit(first, count, std::move(parts_[at]), answers_[at]);
    RangeQueries smaller(store_, capacity_, count, first);
    drain(std::move(parts_[at]), [&](const Access& access) { smaller.add(access); });
    smaller.carry_out(visit);
    while (!smaller.next_route_->done()) answers_[at].push(smaller.next_answer());
  }

  Store& store_;
  std::size_t capacity_;
  std::uint64_t first_;
  std::uint64_t end_ = 0;
  int shift_;
  std::uint64_t last_part_;
  std::vector<Tape<Access>> parts_;
  Tape<Route> routes_;
  std::vector<Tape<Answer>> answers_;
  std::vector<Scanner<Answer>> scanners_;
  std::optional<Scanner<Route>> next_route_;
};

/// An access that only reads.
template <class Index>
struct Read {
  Index index;

  static constexpr bool is_question() { return true; }
};

/// An array of any length, all zero at first, whose reads are answered once all is written.
template <class Index, class Value>
class DeferredArray {
 public:
  DeferredArray(Store& store, std::uint64_t expected_size)
      : store_(store), queries_(store, store.claim_all_areas() / sizeof(Value), expected_size) {}

  /// `value` is not zero.
  void write(Index index, Value value) { queries_.add({index, value}); }
  void read(Index index) { queries_.add({index, {}}); }

  void resolve() {
    queries_.carry_out(
        [&](std::uint64_t first, std::size_t count, Tape<Access> accesses, Tape<Value>& answers) {
          const std::span<Value> values = area_of<Value>(store_.shared_area(), count);
          std::ranges::fill(values, Value{});
          drain_batches(std::move(accesses), tuning::kBatch, [&](std::span<const Access> batch) {
            std::array<Value, tuning::kBatch> found;
            std::size_t questions = 0;
            for (const Access& access : batch) __builtin_prefetch(&values[access.index - first]);
            for (const Access& access : batch) {
              Value& value = values[access.index - first];
              value = found[questions] = access.is_question() ? value : Value{access.value};
              questions += access.is_question() ? 1 : 0;
            }
            answers.append(std::span(found).first(questions));
          });
        });
  }

  /// What each read found, in turn.
  Value next() { return queries_.next_answer(); }

 private:
  struct [[gnu::packed]] Access {
    Index index;
    Value value;

    [[nodiscard]] bool is_question() const { return value == Value{}; }
  };

  Store& store_;
  RangeQueries<Access, Value> queries_;
};

}  // namespace bddstream::sweep

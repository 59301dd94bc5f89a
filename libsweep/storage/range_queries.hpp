#pragma once

#include <array>
#include <bit>
#include <optional>
#include <vector>

#include "libsweep/storage/tape.hpp"

namespace bddstream::sweep {

/// The accesses to elements `first` to `first + count - 1`, in their order. Each question among
/// them must get an answer.
template <class Access, class Answer>
struct Range {
  std::uint64_t first;
  std::size_t count;
  Tape<Access> accesses;
  Tape<Answer>& answers;

  /// For accesses that are all questions. A batch at a time, so that their waits overlap.
  template <class Find>
  void answer_each(Find find) {
    drain_batches(std::move(accesses), tuning::kBatch, [&](std::span<const Access> batch) {
      std::array<Answer, tuning::kBatch> found;
      std::ranges::transform(batch, found.begin(), find);
      answers.append(std::span(found).first(batch.size()));
    });
  }
};

/// An access that only reads.
template <class Index>
struct Read {
  Index index;

  static constexpr bool is_question() { return true; }
};

/// Random access to an array that is larger than the memory. The accesses are collected, dealt by
/// index into ranges that do fit, and carried out a range at a time, each range's in their own
/// order. The answers then come back in the order of the questions.
///
/// An Access has an `index`, and is_question() tells whether it gets an Answer.
template <class Access, class Answer>
class RangeQueries {
 public:
  /// `capacity` elements fit in memory. The indices may go on past `expected`, at the price of a
  /// further round.
  RangeQueries(Store& store, std::size_t capacity, std::uint64_t expected)
      : RangeQueries(store, capacity, expected, store.most_parts()) {}

  /// With up to `parts` tapes, for indices that start at `first`.
  RangeQueries(Store& store, std::size_t capacity, std::uint64_t expected, std::size_t parts,
               std::uint64_t first = 0)
      : store_(store),
        capacity_(std::bit_floor(std::max<std::size_t>(capacity, 1))),
        first_(first),
        shift_(std::countr_zero(capacity_)),
        last_part_(parts - 1),
        routes_(store) {
    assert(last_part_ <= UINT8_MAX);
    while (expected > (last_part_ + 1) << shift_) ++shift_;
  }

  [[gnu::always_inline]] void add(const Access& access) {
    const Route route = deal(access);
    if (access.is_question()) routes_.push(route);
  }

  /// The same with no branch on which are questions.
  void add_all(std::span<const Access> accesses) {
    assert(accesses.size() <= tuning::kBatch);
    std::array<Route, tuning::kBatch> routes{};
    std::size_t questions = 0;
    for (const Access& access : accesses) {
      routes[questions] = deal(access);
      questions += access.is_question() ? 1 : 0;
    }
    routes_.append(std::span(routes).first(questions));
  }

  /// Past the greatest index so far.
  [[nodiscard]] std::uint64_t end() const { return end_; }

  /// Calls `visit` with each Range that has any accesses, lowest first.
  template <class Visit>
  void carry_out(const Visit& visit) {
    prepare_answers();
    for (std::size_t at = 0; at < parts_.size(); ++at) carry_out_part(at, visit);
    open_answers();
  }

  /// Answers reads from an array, of which load(first, elements) puts each range into `area`.
  template <class Load>
  void look_up(Pages& area, const Load& load) {
    carry_out([&](Range<Access, Answer> range) {
      const std::span<Answer> elements = area_of<Answer>(area, range.count);
      load(range.first, elements);
      range.answer_each([&](Access read) { return elements[read.index - range.first]; });
    });
  }

  /// As carry_out, in `tasks` that run side by side. `visit` is also told its task.
  template <class Visit>
  void carry_out(Workers& workers, unsigned tasks, const Visit& visit) {
    prepare_answers();
    workers.run(end_, tasks, [&](unsigned task) {
      for (std::size_t at = task; at < parts_.size(); at += tasks) {
        carry_out_part(at, [&](Range<Access, Answer> range) { visit(task, std::move(range)); });
      }
    });
    open_answers();
  }

  [[gnu::always_inline]] Answer next_answer() { return answer_on(next_route_->next()); }

  void next_answers(std::span<Answer> answers) {
    for (auto out = answers.begin(); out != answers.end();) {
      for (const Route route : next_route_->next_batch(answers.end() - out))
        *out++ = answer_on(route);
    }
  }

 private:
  [[gnu::always_inline]] Route deal(const Access& access) {
    const std::size_t at = std::min<std::uint64_t>((access.index - first_) >> shift_, last_part_);
    if (at >= parts_.size()) [[unlikely]]
      add_parts(at + 1);
    parts_[at].push(access);
    end_ = std::max<std::uint64_t>(end_, access.index + std::uint64_t{1});
    return static_cast<Route>(at);
  }

  [[gnu::noinline]] void add_parts(std::size_t count) {
    while (parts_.size() < count) parts_.emplace_back(store_);
  }

  [[gnu::always_inline]] Answer answer_on(Route route) {
    return scanners_[static_cast<std::size_t>(route)].next();
  }

  void prepare_answers() {
    for (Tape<Access>& part : parts_) part.park();
    answers_ = make_tapes<Answer>(store_, parts_.size());
  }

  void open_answers() {
    for (Tape<Answer>& answers : answers_) scanners_.emplace_back(answers);
    next_route_.emplace(routes_);
  }

  template <class Visit>
  void carry_out_part(std::size_t at, const Visit& visit) {
    if (parts_[at].empty()) return;
    const std::uint64_t first = first_ + (std::uint64_t{at} << shift_);
    const std::uint64_t count = at + 1 == parts_.size() ? end_ - first : std::uint64_t{1} << shift_;
    Tape<Answer> answers(store_);  // Away from its neighbours, which another thread may be writing.
    if (count <= capacity_) {
      visit(Range<Access, Answer>{first, count, std::move(parts_[at]), answers});
    } else {
      RangeQueries smaller(store_, capacity_, count, store_.most_parts(), first);
      drain_batches(std::move(parts_[at]), tuning::kBatch,
                    [&](std::span<const Access> batch) { smaller.add_all(batch); });
      smaller.carry_out(visit);
      while (!smaller.next_route_->done()) answers.push(smaller.next_answer());
    }
    answers.park();
    answers_[at] = std::move(answers);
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

}  // namespace bddstream::sweep

#include "libsweep/queries/chance.hpp"

#include "libsweep/queries/level_evaluation.hpp"
#include "libsweep/queries/range_sums.hpp"
#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {
namespace {

/// Sends the probability of reaching each node down the levels. A path either decides on a
/// variable, and then counts for each value with that value's child, or skips it and counts for
/// both.
class ReachFlow {
 public:
  ReachFlow(const Diagram& f, Probability probability, Level vars, const NodeVisitor& visit)
      : f_(f),
        store_(f.store()),
        probability_(probability),
        visit_(visit),
        children_(store_, Use::cold),
        ends_(f.levels.size()),
        inflows_(f.levels.size()),
        skipping_{RangeSums(vars), RangeSums(vars)},
        result_(vars) {}

  Conditionals run() && {
    const Chance top = evaluate_up();
    capacity_ = std::max<std::size_t>(store_.claim_all_areas() / sizeof(WideFloat), 2);
    follow(0, f_.root, WideFloat(1.0), top);
    LevelIndex level = f_.levels.size();
    const Phase phase("weighing variables",
                      [&] { return std::to_string(level) + " levels to go"; });
    while (--level > 0) pass_on(level);
    for (std::size_t at = 0; at < result_.size(); ++at) {
      const Chance skipped{skipping_[0].at(at), skipping_[1].at(at)};
      for (Chance& given : result_[at]) given = {given[0] + skipped[0], given[1] + skipped[1]};
    }
    return std::move(result_);
  }

 private:
  struct Arrival {
    std::uint64_t index;  ///< The node's position, shifted left by one; the low bit is its flag.
    WideFloat reach;

    static constexpr bool is_question() { return false; }
  };
  using Inflow = RangeQueries<Arrival, char>;

  Chance evaluate_up() {
    const auto put = [&](std::uint64_t word) { children_.push(word); };
    const auto note = [&](LevelIndex level, const Chance& low, const Chance& high) {
      pack<Probability>(low, put);
      pack<Probability>(high, put);
      ends_[level] = children_.size();
    };
    return LevelEvaluation(f_, probability_).run({&f_.root, 1}, note).front();
  }

  void pass_on(LevelIndex level) {
    store_.poll();
    const std::unique_ptr<Inflow> inflow = std::move(inflows_[level]);
    if (!inflow) return;
    inflow->carry_out([&,
                       nodes = std::make_shared<Nodes>(*this, level)](Range<Arrival, char> range) {
      const auto reaches = area_of<WideFloat>(store_.shared_area(), (range.count + 1) / 2 * 2);
      std::ranges::fill(reaches, WideFloat());
      drain(std::move(range.accesses),
            [&](const Arrival& arrival) { reaches[arrival.index - range.first] += arrival.reach; });
      while (nodes->position < range.first / 2) nodes->next();
      for (std::size_t at = 0; at < reaches.size(); at += 2) {
        const auto [node, chances] = nodes->next();
        decide(f_.levels[level], node, chances, reaches[at]);
        decide(f_.levels[level], {node[0] ^ 1, node[1] ^ 1},
               {Probability::complement(chances[0]), Probability::complement(chances[1])},
               reaches[at + 1]);
      }
    });
    children_.truncate(ends_[level - 1]);
  }

  /// The nodes of a level in turn, each with the chances of its children.
  struct Nodes {
    Nodes(const ReachFlow& flow, LevelIndex index)
        : file(*flow.f_.file),
          level(index),
          words(flow.children_, flow.ends_[index - 1], flow.ends_[index]) {}

    std::pair<Node<Wide>, std::array<Chance, 2>> next() {
      if (position % batch.size() == 0) {
        const std::size_t count =
            std::min<std::uint64_t>(batch.size(), file.width(level) - position);
        file.load(file.first_place(level) + position, std::span(batch).first(count));
      }
      const auto get = [&] { return words.next(); };
      return {batch[position++ % batch.size()],
              {unpack<Probability>(get), unpack<Probability>(get)}};
    }

    const LevelFile& file;
    LevelIndex level;
    Scanner<std::uint64_t> words;
    std::uint64_t position = 0;
    std::array<Node<Wide>, 8 * tuning::kBatch> batch;
  };

  [[gnu::always_inline]] void decide(Level level, const Node<Wide>& node,
                                     const std::array<Chance, 2>& chances, WideFloat reach) {
    if (reach.is_zero()) return;
    const Chance x = probability_.of_variable(level);
    for (const int value : {0, 1}) {
      follow(level, node[value], reach * x[value], chances[value]);
      for (const int outcome : {0, 1}) {
        result_[level - 1][value][outcome] += reach * chances[value][outcome];
      }
    }
    if (visit_) visit_(level, reach, chances);
  }

  void follow(Level from, Wide to, WideFloat reach, const Chance& chance) {
    const LevelIndex level = f_.file->level_index(to);
    const std::size_t end = std::min<std::size_t>(f_.levels[level] - 1, result_.size());
    for (const int outcome : {0, 1}) {
      if (from == end || chance[outcome].is_zero()) continue;
      skipping_[outcome].add(from, end, reach * chance[outcome]);
    }
    if (level == 0) return;
    if (!inflows_[level]) {
      inflows_[level] = std::make_unique<Inflow>(store_, capacity_, 2 * f_.file->width(level));
    }
    inflows_[level]->add({to - 2 * f_.file->first_id(level), reach});
  }

  const Diagram& f_;
  Store& store_;
  Probability probability_;
  const NodeVisitor& visit_;
  Tape<std::uint64_t> children_;     // The chances of each node's children, packed.
  std::vector<std::uint64_t> ends_;  // By level, where those end.
  std::size_t capacity_ = 0;
  std::vector<std::unique_ptr<Inflow>> inflows_;
  std::array<RangeSums, 2> skipping_;  // By outcome.
  Conditionals result_;
};

}  // namespace

ScaledWeights::ScaledWeights(Weights weights, const std::map<Level, bool>& given)
    : weights_(std::move(weights)) {
  for (const auto& [level, value] : given) {
    weights_.try_emplace(level, std::array<mpq_class, 2>{1, 1}).first->second[value ? 0 : 1] = 0;
  }
  for (const auto& [level, weight] : weights_) {
    const mpq_class sum = weight[0] + weight[1];
    if (sum == 0) continue;
    chances_.resize(level, Probability().of_variable(level));
    chances_.back() = {WideFloat(mpq_class(weight[0] / sum)),
                       WideFloat(mpq_class(weight[1] / sum))};
  }
}

WideFloat ScaledWeights::scale(Level vars) const {
  WideFloat product(1.0);
  auto listed = weights_.begin();
  for (Level level = 1; level <= vars; ++level) {
    if (listed != weights_.end() && listed->first == level) {
      product *= WideFloat(mpq_class(listed->second[0] + listed->second[1]));
      ++listed;
    } else {
      product *= WideFloat(2.0);
    }
  }
  return product;
}

Conditionals conditional_chances(const Diagram& f, Probability probability, Level vars,
                                 const NodeVisitor& visit) {
  return ReachFlow(f, probability, vars, visit).run();
}

}  // namespace bddstream::sweep

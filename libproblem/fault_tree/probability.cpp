#include "libproblem/fault_tree/probability.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/poll.hpp"
#include "bddstream/detail/range_sums.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::fault_tree {
namespace {

Chance mix(const Chance& x, const Chance& low, const Chance& high) {
  return {x[0] * low[0] + x[1] * high[0], x[0] * low[1] + x[1] * high[1]};
}

Chance opposite(const Chance& chance) {
  return {chance[1], chance[0]};
}

/// Compares the odds, which keeps the digits of a probability near 1 too.
bool is_less_likely(const Chance& a, const Chance& b) {
  return a[1] * b[0] < b[1] * a[0];
}

/// The result is linear in the variable's probability, so its extremes are at the ends of that
/// range.
Range mix(const Range& x, const Range& low, const Range& high) {
  return {std::min(mix(x.least, low.least, high.least), mix(x.most, low.least, high.least),
                   is_less_likely),
          std::max(mix(x.least, low.most, high.most), mix(x.most, low.most, high.most),
                   is_less_likely)};
}

Range opposite(const Range& range) {
  return {opposite(range.most), opposite(range.least)};
}

Signed difference(WideFloat a, WideFloat b) {
  const bool is_negative = a < b;
  if (is_negative) std::swap(a, b);
  return {a.is_zero() ? a : a * WideFloat(1 - (b / a).to_double()), is_negative};
}

/// The probability of each node of a function, as a Chance or a Range.
template <class Value>
class NodeValues {
 public:
  NodeValues(Archive& archive, StoredBdd f, std::span<const Value> inputs, const Value& of_false)
      : archive_(archive), before_(f.before), inputs_(inputs), of_false_(of_false) {}

  Value operator()(Edge f) {
    const Value value = f.is_constant() ? of_false_ : of_node(f.regular());
    return f.sign() ? opposite(value) : value;
  }

 private:
  struct Entry {
    Value value;
    bool is_known;
  };

  Value of_node(Edge f) {
    if (const Entry entry = values_.get(f.index() - before_); entry.is_known) return entry.value;
    poll_();
    const auto [low, high] = archive_.cofactors(f);
    const Value of_low = (*this)(low);
    const Value value = mix(inputs_[f.level() - 1], of_low, (*this)(high));
    values_.set(f.index() - before_, {value, true});
    return value;
  }

  Archive& archive_;
  std::uint64_t before_;
  std::span<const Value> inputs_;
  Value of_false_;
  SpillArray<Entry> values_{cache_allowance() / 2};
  detail::Poll poll_;
};

Chance impossible() {
  return Range().least;
}

/// Whatever two events have to do with each other: they may fail to occur at different times.
Chance least_of_both(const Chance& a, const Chance& b) {
  if (a[0].is_zero() || b[0].is_zero()) return a[0].is_zero() ? b : a;
  const WideFloat either_absent = a[0] + b[0];
  if (WideFloat(0.5) < either_absent) return impossible();
  return {either_absent, WideFloat(1 - either_absent.to_double())};
}

/// Sends the probability of reaching each node down the graph. A path either decides on a variable,
/// and then counts for each value with that value's child, or skips it and counts for both.
class InfluenceFlow {
 public:
  InfluenceFlow(Archive& archive, StoredBdd f, std::span<const Chance> inputs)
      : archive_(archive),
        f_(f),
        inputs_(inputs),
        chances_(archive, f, inputs, impossible()),
        skipping_{detail::RangeSums(inputs.size()), detail::RangeSums(inputs.size())},
        influences_(inputs.size()),
        changes_(inputs.size()) {}

  std::vector<Influence> run() && {
    follow(0, f_.root, WideFloat(1.0));
    detail::Poll poll;
    for (std::uint64_t index = f_.root.index(); index > f_.before; --index) {
      poll();
      const auto [by_sign, level] = arrivals_.get(index - f_.before);
      for (const bool sign : {false, true}) {
        if (const WideFloat reach = by_sign[sign ? 1 : 0]; !reach.is_zero())
          decide(Edge::stored(level, index) ^ sign, reach);
      }
    }
    for (std::size_t at = 0; at < influences_.size(); ++at) {
      for (Chance& given : influences_[at].given)
        given = {given[0] + skipping_[0].at(at), given[1] + skipping_[1].at(at)};
      influences_[at].birnbaum = difference(changes_[at][0], changes_[at][1]);
    }
    return std::move(influences_);
  }

 private:
  struct Arrival {
    std::array<WideFloat, 2> by_sign;
    Level level;
  };

  void decide(Edge f, WideFloat reach) {
    const std::size_t at = f.level() - 1;
    const auto [low, high] = archive_.cofactors(f);
    const std::array children{follow(f.level(), low, reach * inputs_[at][0]),
                              follow(f.level(), high, reach * inputs_[at][1])};
    for (const int value : {0, 1}) {
      for (const int outcome : {0, 1})
        influences_[at].given[value][outcome] += reach * children[value][outcome];
    }
    const Signed rise = children[0][1] < children[0][0]
                            ? difference(children[1][1], children[0][1])
                            : difference(children[0][0], children[1][0]);
    changes_[at][rise.is_negative ? 1 : 0] += reach * rise.size;
  }

  Chance follow(Level from, Edge to, WideFloat reach) {
    const Chance chance = chances_(to);
    const std::size_t end = std::min<std::size_t>(to.level() - 1, inputs_.size());
    for (const int outcome : {0, 1}) skipping_[outcome].add(from, end, reach * chance[outcome]);
    if (to.is_constant()) return chance;
    Arrival arrival = arrivals_.get(to.index() - f_.before);
    arrival.by_sign[to.sign() ? 1 : 0] += reach;
    arrival.level = to.level();
    arrivals_.set(to.index() - f_.before, arrival);
    return chance;
  }

  Archive& archive_;
  StoredBdd f_;
  std::span<const Chance> inputs_;
  NodeValues<Chance> chances_;
  SpillArray<Arrival> arrivals_{cache_allowance() / 2};
  std::array<detail::RangeSums, 2> skipping_;  // By outcome.
  std::vector<Influence> influences_;
  std::vector<std::array<WideFloat, 2>> changes_;  // The rises, and the falls.
};

}  // namespace

StoredBdd store(const Function& f, Archive& archive) {
  const std::uint64_t before = archive.size();
  Reader reader = open_stream(f);
  return {read_into(archive, reader), before};
}

void Range::narrow(const Range& other) {
  least = std::max(least, other.least, is_less_likely);
  most = std::min(most, other.most, is_less_likely);
}

Chance chance_of(Archive& archive, StoredBdd f, std::span<const Chance> inputs) {
  return NodeValues<Chance>(archive, f, inputs, impossible())(f.root);
}

Range range_of(Archive& archive, StoredBdd f, std::span<const Range> inputs) {
  return NodeValues<Range>(archive, f, inputs, {impossible(), impossible()})(f.root);
}

std::vector<Influence> influences_on(Archive& archive, StoredBdd f,
                                     std::span<const Chance> inputs) {
  return InfluenceFlow(archive, f, inputs).run();
}

// An AND is no more likely than its least likely argument. In a monotone circuit the arguments rise
// and fall together, and so it is at least as likely as if they were independent (Harris's
// inequality).
Range rough_range(const network::Netlist& netlist, std::vector<Range> inputs, bool is_monotone) {
  std::vector<Range> ranges = std::move(inputs);
  for (const network::Net& gate : netlist.gates()) {
    Range all{opposite(impossible()), opposite(impossible())};
    for (const auto [net, negated] : gate.fanins) {
      const Range next = negated ? opposite(ranges[net]) : ranges[net];
      all.least = is_monotone ? mix(all.least, impossible(), next.least)
                              : least_of_both(all.least, next.least);
      all.most = std::min(all.most, next.most, is_less_likely);
    }
    ranges.push_back(all);
  }
  return ranges[netlist.outputs()[0].net];
}

Influence through(const Influence& inner, const Influence& outer) {
  const auto& [absent, present] = outer.given;
  return {{mix(inner.given[0], absent, present), mix(inner.given[1], absent, present)},
          {inner.birnbaum.size * outer.birnbaum.size,
           inner.birnbaum.is_negative != outer.birnbaum.is_negative}};
}

}  // namespace bddstream::fault_tree

#include "libsweep/kinds/path_sums.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/detail/hash.hpp"
#include "libsweep/storage/range_queries.hpp"

namespace bddstream::sweep {

namespace {

/// Sends an amount down from the root, and adds up what reaches true. As ~g is 1 - g, an amount
/// that takes a complemented edge counts in full at once, and goes on negated.
///
/// An amount is a row of digits, which travel one by one. `Arithmetic` has
///
///     using Digit;
///     size_t digits(row);                      // Of an amount at that row.
///     void add(Digit* amount, place, Digit);
///     Digit negate(Digit);
///     void split(row, Digit* amount, send);    // Calls send(side, place, Digit).
template <class Arithmetic>
class Flow {
 public:
  using Digit = typename Arithmetic::Digit;

  Flow(const Diagram& f, Arithmetic& arithmetic)
      : file_(*f.file), store_(f.store()), arithmetic_(arithmetic), inflows_(file_.levels()) {
    store_.plan();
    area_bytes_ = store_.claim_all_areas();
    total_.resize(arithmetic.digits(0));
  }

  [[gnu::always_inline]] void send(Wide edge, std::uint32_t place, Digit digit) {
    if ((edge & 1) != 0) arithmetic_.add(total_.data(), place, digit);
    if (edge <= 1) return;
    const std::uint32_t level = file_.level_index(edge);
    if (!inflows_[level]) [[unlikely]]
      open(level);
    inflows_[level]->add({(edge >> 1) - file_.first_id(level), place,
                          (edge & 1) != 0 ? arithmetic_.negate(digit) : digit});
  }

  /// Goes down to `last_row`, or until `is_enough` says so.
  std::span<const Digit> run(std::uint32_t last_level = 1,
                             const std::function<bool()>& is_enough = {}) {
    std::uint32_t level = file_.levels();
    const Phase phase("counting", [&] { return std::to_string(level) + " levels to go"; });
    while (level-- > last_level && !(is_enough && is_enough())) {
      throw_if_stop_requested();
      if (const std::unique_ptr<Inflow> inflow = std::move(inflows_[level])) {
        inflow->carry_out([&](Range<Arrival, char> range) {
          pass_on(level, range.first, range.count, std::move(range.accesses));
        });
      }
    }
    return total_;
  }

 private:
  struct Arrival {
    std::uint64_t index : 44;
    std::uint64_t place : 20;
    Digit digit;

    static constexpr bool is_question() { return false; }
  };
  using Inflow = RangeQueries<Arrival, char>;

  [[gnu::noinline]] void open(std::uint32_t level) {
    const std::size_t node_bytes = sizeof(Node<Wide>) + arithmetic_.digits(level) * sizeof(Digit);
    inflows_[level] =
        std::make_unique<Inflow>(store_, area_bytes_ / node_bytes, file_.width(level));
  }

  void pass_on(std::uint32_t level, std::uint64_t first, std::size_t count,
               Tape<Arrival> arrivals) {
    static_assert(sizeof(Digit) == sizeof(Wide));
    const std::size_t digits = arithmetic_.digits(level);
    Wide* const area = area_of<Wide>(store_.shared_area(), count * (2 + digits)).data();
    const std::span nodes(reinterpret_cast<Node<Wide>*>(area), count);
    Digit* const amounts = reinterpret_cast<Digit*>(area + 2 * count);
    std::fill_n(amounts, count * digits, Digit{});
    drain(std::move(arrivals), [&](const Arrival& arrival) {
      arithmetic_.add(amounts + (arrival.index - first) * digits, arrival.place, arrival.digit);
    });
    file_.load(file_.first_place(level) + first, nodes);
    for (std::size_t at = 0; at < count; ++at) {
      arithmetic_.split(
          level, amounts + at * digits,
          [&](int side, std::uint32_t place, Digit digit) { send(nodes[at][side], place, digit); });
    }
  }

  const LevelFile& file_;
  Store& store_;
  Arithmetic& arithmetic_;
  std::size_t area_bytes_;
  std::vector<std::unique_ptr<Inflow>> inflows_;
  std::vector<Digit> total_;
};

/// The exact share of the space that reaches a node, in fixed point. Digit p is signed and counts
/// in units of 2^(-60 (p + 1)). Zero digits do not travel, so a deep but sparse amount costs
/// little.
class Shares {
 public:
  using Digit = std::int64_t;
  static constexpr int kBits = 60;

  /// No amount starts deeper than `depth`.
  Shares(const LevelFile& file, std::uint32_t depth) : halvings_at_bottom_(depth + file.levels()) {}

  [[nodiscard]] std::size_t digits(std::uint32_t level) const {
    return (halvings_at_bottom_ - level) / kBits + 1;
  }

  /// Only a digit that has outgrown its bits is carried, which keeps sparse amounts sparse.
  static void add(Digit* amount, std::uint32_t place, Digit digit) {
    for (amount[place] += digit; place > 0 && amount[place] / kOne != 0; --place) {
      amount[place - 1] += amount[place] / kOne;
      amount[place] %= kOne;
    }
  }

  static Digit negate(Digit digit) { return -digit; }

  template <class Send>
  void split(std::uint32_t level, const Digit* amount, Send send) const {
    Digit rest = 0;
    for (std::uint32_t place = 0; place < digits(level); ++place) {
      const Digit half = rest * (kOne / 2) + amount[place] / 2;
      rest = amount[place] % 2;
      if (half == 0) continue;
      send(0, place, half);
      send(1, place, half);
    }
    assert(rest == 0);
  }

 private:
  static constexpr Digit kOne = Digit{1} << kBits;

  std::uint32_t halvings_at_bottom_;
};

class Residues {
 public:
  using Digit = Residue;

  Residues(const Diagram& f, const std::function<std::uint32_t(Level)>& name) : point_(1) {
    for (const Level level : f.support()) point_.push_back(Residue::of_variable(name(level)));
  }

  static std::size_t digits(std::uint32_t /*level*/) { return 1; }
  static void add(Digit* amount, std::uint32_t /*place*/, Digit digit) {
    *amount = *amount + digit;
  }
  static Digit negate(Digit digit) { return Digit{} - digit; }

  template <class Send>
  void split(std::uint32_t level, const Digit* amount, Send send) const {
    const Digit high = *amount * point_[level];
    send(0, 0, *amount - high);
    send(1, 0, high);
  }

 private:
  std::vector<Residue> point_;  // By level.
};

/// The number of paths to a node, whatever their signs.
struct Paths {
  using Digit = double;

  static std::size_t digits(std::uint32_t /*level*/) { return 1; }
  static void add(Digit* amount, std::uint32_t /*place*/, Digit digit) { *amount += digit; }
  static Digit negate(Digit digit) { return digit; }

  template <class Send>
  void split(std::uint32_t /*level*/, const Digit* amount, Send send) {
    to_all_nodes += *amount;
    send(0, 0, *amount);
    send(1, 0, *amount);
  }

  double to_all_nodes = 0;
};

/// Knuth's estimate of the unshared tree, from one random path. Its mean is the true size.
double estimate_tree(const Diagram& f, std::uint32_t first_level, std::uint64_t seed,
                     double enough) {
  const auto counts = [&](Wide edge) { return f.file->level_index(edge) >= first_level; };
  double nodes = 0;
  double paths = 1;
  for (Wide edge = f.root; counts(edge) && nodes <= enough;) {
    const auto [low, high] = f.file->children(edge);
    nodes += paths;
    const bool forks = counts(low) && counts(high);
    if (forks) paths *= 2;
    seed = detail::hash_words(seed, 1);
    edge = (forks ? seed >> 63 != 0 : counts(high)) ? high : low;
  }
  return nodes;
}

}  // namespace

mpz_class count(const Diagram& f, Level vars) {
  const Subtree whole{f.root, 0};
  return count(f, {&whole, 1}, vars);
}

mpz_class count(const Diagram& f, std::span<const Subtree> subtrees, Level vars) {
  constexpr int kBits = Shares::kBits;
  // A subtree's depth mostly stands for rows above it, which the digits allow for anyway.
  std::uint32_t spare_depth = 0;
  for (const auto [edge, depth] : subtrees) {
    const std::uint32_t rows_above = f.file->levels() - 1 - f.file->level_index(edge);
    spare_depth = std::max(spare_depth, depth - std::min(depth, rows_above));
  }
  Shares shares(*f.file, spare_depth);
  Flow flow(f, shares);
  for (const auto [edge, depth] : subtrees) {
    const std::uint32_t place = depth / kBits;
    flow.send(edge, place, Shares::Digit{1} << (kBits * (place + 1) - depth));
  }
  mpz_class sum;
  const auto digits = flow.run();
  for (const Shares::Digit digit : digits) sum = (sum << kBits) + digit;
  return (sum << vars) >> kBits * digits.size();
}

Residue Residue::of_variable(std::uint32_t name) {
  return {detail::hash_words(detail::hash_words(name, 1) >> 7, 1) % kPrime};
}

Residue signature(const Diagram& f, const std::function<std::uint32_t(Level)>& name) {
  Residues residues(f, name);
  Flow flow(f, residues);
  flow.send(f.root, 0, {1});
  return flow.run().front();
}

bool tree_exceeds(const Diagram& f, std::uint32_t first_level, double nodes) {
  const double far = nodes * tuning::kTreeMargin;
  unsigned probes = 0;
  while (probes < tuning::kTreeProbes && estimate_tree(f, first_level, probes, far) > far) ++probes;
  if (probes == tuning::kTreeProbes) return true;
  Paths paths;
  Flow flow(f, paths);
  flow.send(f.root, 0, 1);
  flow.run(first_level, [&] { return paths.to_all_nodes > nodes; });
  return paths.to_all_nodes > nodes;
}

}  // namespace bddstream::sweep

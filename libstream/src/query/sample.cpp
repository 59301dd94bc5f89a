#include <algorithm>
#include <random>
#include <string>
#include <unordered_set>
#include <vector>

#include "annotated.hpp"
#include "bddstream/context.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/solutions.hpp"
#include "share.hpp"

namespace bddstream {

class Sampler::State {
 public:
  State(Reader& reader, std::uint64_t seed, std::optional<Level> vars, detail::Given given,
        std::size_t memory)
      : given_(std::move(given)),
        shares_(memory / 2),
        graph_(reader, shares_, vars, memory / 2, given_),
        engine_(seed) {}

  [[nodiscard]] StopReason stopped() const { return graph_.stopped; }

  void draw(const SolutionSink& sink) {
    if (graph_.lower == Edge::constant(false)) return;
    const Phase phase("sampling", [this] { return std::to_string(drawn_) + " drawn"; });
    std::string assignment(graph_.vars, '0');
    do {
      Edge f = graph_.lower;
      for (Level level = 1; level <= graph_.vars; ++level) {
        const auto fixed = given_[level];
        const bool value = fixed ? *fixed : f.level() == level ? descend(f) : coin();
        assignment[level - 1] = value ? '1' : '0';
      }
      ++drawn_;
    } while (sink(assignment));
  }

  /// Drawing all of n solutions takes about n ln n tries.
  void draw_distinct(const SolutionSink& sink) {
    const mpz_class all = shares_.load(graph_.lower).of_all(graph_.vars - given_.size());
    std::unordered_set<std::vector<bool>> seen;
    draw([&](std::string_view assignment) {
      std::vector<bool> bits(assignment.size());
      std::transform(assignment.begin(), assignment.end(), bits.begin(),
                     [](char c) { return c == '1'; });
      if (seen.insert(std::move(bits)).second) return sink(assignment) && seen.size() < all;
      grace_.poll();
      return true;
    });
  }

 private:
  bool descend(Edge& f) {
    if (++steps_ % tuning::kNodesBetweenPolls == 0) grace_.poll();
    const auto [low, high] = graph_.archive.cofactors(f);
    const bool value = choose(shares_.load(low), shares_.load(high));
    f = value ? high : low;
    return value;
  }

  /// True with probability high / (low + high), by rejection: toss for a side, and accept it with a
  /// probability in proportion to its share. The larger is scaled to at least a half, so a choice
  /// takes a few tosses however long the numbers are.
  bool choose(const detail::Share& low, const detail::Share& high) {
    if (low == high) return coin();  // As for a skipped level, which this may be in another stream.
    const std::uint32_t scale = std::min(low.leading_zeros(), high.leading_zeros());
    for (;;) {
      const bool side = coin();
      if (accept(side ? high : low, scale)) return side;
    }
  }

  /// True with probability share * 2^scale: compares that with a random number, digit by digit.
  bool accept(const detail::Share& share, std::uint32_t scale) {
    for (std::uint32_t place = scale + 1; place <= share.places(); ++place) {
      const bool digit = share.digit(place);
      if (coin() != digit) return digit != share.mostly_true();
    }
    return share.mostly_true();
  }

  bool coin() {
    if (tosses_left_ == 0) {
      tosses_ = engine_();
      tosses_left_ = 64;
    }
    return (tosses_ >> --tosses_left_ & 1) != 0;
  }

  detail::Given given_;
  detail::ShareTable shares_;
  detail::Annotated graph_;
  std::mt19937_64 engine_;  // The standard fixes its sequence, so a seed means the same everywhere.
  std::uint64_t tosses_ = 0;
  int tosses_left_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t drawn_ = 0;
  detail::Grace grace_;
};

Sampler::Sampler(Reader& reader, std::uint64_t seed, std::optional<Level> vars,
                 const std::map<Level, bool>& given)
    : state_(std::make_unique<State>(reader, seed, vars, detail::Given(given), cache_allowance())) {
}

Sampler::~Sampler() = default;

StopReason Sampler::stopped() const {
  return state_->stopped();
}

void Sampler::draw(const SolutionSink& sink) {
  state_->draw(sink);
}

void Sampler::draw_distinct(const SolutionSink& sink) {
  state_->draw_distinct(sink);
}

}  // namespace bddstream

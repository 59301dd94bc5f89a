#include <random>
#include <string>

#include "annotated.hpp"
#include "bddstream/solutions.hpp"
#include "share.hpp"

namespace bddstream {

class Sampler::State {
 public:
  State(Reader& reader, std::uint64_t seed, std::optional<Level> vars, std::size_t memory)
      : shares_(memory / 2), graph_(reader, shares_, vars, memory / 2), engine_(seed) {}

  [[nodiscard]] StopReason stopped() const { return graph_.stopped; }

  void draw(const SolutionSink& sink) {
    if (graph_.lower == Edge::constant(false)) return;
    std::string assignment(graph_.vars, '0');
    do {
      Edge f = graph_.lower;
      for (Level level = 1; level <= graph_.vars; ++level) {
        const bool value = f.level() == level ? descend(f) : coin();
        assignment[level - 1] = value ? '1' : '0';
      }
    } while (sink(assignment));
  }

 private:
  bool descend(Edge& f) {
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

  detail::ShareTable shares_;
  detail::Annotated graph_;
  std::mt19937_64 engine_;  // The standard fixes its sequence, so a seed means the same everywhere.
  std::uint64_t tosses_ = 0;
  int tosses_left_ = 0;
};

Sampler::Sampler(Reader& reader, std::uint64_t seed, std::optional<Level> vars)
    : state_(std::make_unique<State>(reader, seed, vars, cache_allowance())) {}

Sampler::~Sampler() = default;

StopReason Sampler::stopped() const {
  return state_->stopped();
}

void Sampler::draw(const SolutionSink& sink) {
  state_->draw(sink);
}

}  // namespace bddstream

#include <algorithm>
#include <random>
#include <string>
#include <unordered_set>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/solutions.hpp"
#include "libsweep/queries/annotated.hpp"
#include "libsweep/queries/density.hpp"

namespace bddstream {

class Sampler::State {
 public:
  State(Reader& reader, std::uint64_t seed, std::optional<Level> vars, detail::Given given,
        std::size_t memory)
      : given_(std::move(given)),
        densities_(memory / 2),
        graph_(reader, densities_, vars, memory, given_),
        engine_(seed) {}

  [[nodiscard]] StopReason stopped() const { return graph_.roots.stopped; }

  void draw(const SolutionSink& sink) {
    if (graph_.roots.lower == Edge::constant(false)) return;
    const Phase phase("sampling", [this] { return std::to_string(drawn_) + " drawn"; });
    std::string assignment(graph_.roots.vars, '0');
    do {
      Edge f = graph_.roots.lower;
      for (Level level = 1; level <= graph_.roots.vars; ++level) {
        const auto fixed = given_[level];
        const bool value = fixed ? *fixed : f.level() == level ? descend(f) : coin();
        assignment[level - 1] = value ? '1' : '0';
      }
      ++drawn_;
    } while (sink(assignment));
  }

  /// Drawing all of n solutions takes about n ln n tries.
  void draw_distinct(const SolutionSink& sink) {
    const mpz_class all =
        graph_.value(graph_.roots.lower).of_all(graph_.roots.vars - given_.size());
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
    if (++steps_ % detail::kNodesBetweenPolls == 0) grace_.poll();
    const auto [low, high] = graph_.cofactors(f);
    const bool value = choose(graph_.value(low), graph_.value(high));
    f = value ? high : low;
    return value;
  }

  /// True with probability high / (low + high), by rejection: toss for a side, and accept it with a
  /// probability in proportion to its density. The larger is scaled to at least a half, so a choice
  /// takes a few tosses however long the numbers are.
  bool choose(const sweep::Density& low, const sweep::Density& high) {
    if (low == high) return coin();  // As for a skipped level, which this may be in another stream.
    const std::uint32_t scale = std::min(low.leading_zeros(), high.leading_zeros());
    for (;;) {
      const bool side = coin();
      if (accept(side ? high : low, scale)) return side;
    }
  }

  /// True with probability density * 2^scale: compares that with a random number, digit by digit.
  bool accept(const sweep::Density& density, std::uint32_t scale) {
    for (std::uint32_t place = scale + 1; place <= density.places(); ++place) {
      const bool digit = density.digit(place);
      if (coin() != digit) return digit != density.mostly_true();
    }
    return density.mostly_true();
  }

  bool coin() {
    if (tosses_left_ == 0) {
      tosses_ = engine_();
      tosses_left_ = 64;
    }
    return (tosses_ >> --tosses_left_ & 1) != 0;
  }

  detail::Given given_;
  sweep::DensityTable densities_;
  sweep::Annotated<sweep::DensityTable> graph_;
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

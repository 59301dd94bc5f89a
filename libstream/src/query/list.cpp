#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

#include "bddstream/archive.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/answer_vars.hpp"
#include "bddstream/detail/copier.hpp"
#include "bddstream/detail/fold.hpp"
#include "bddstream/detail/given.hpp"
#include "bddstream/detail/grace.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"

namespace bddstream {
namespace {

/// A stream tells that it skips a level only after the subtree below, and without a header tells
/// its width only at its end. So its beginning is held back as a copy: a short stream then gives
/// the fewest cubes, all of full width, and a long or slow one is listed as it arrives.
class Lister {
 public:
  struct Declined {};

  Lister(Reader& reader, const SolutionSink& sink, std::optional<Level> vars, detail::Given given)
      : reader_(reader),
        sink_(sink),
        given_(std::move(given)),
        wanted_vars_(vars),
        width_(detail::vars_for_answer(reader, vars, given_.deepest())),
        held_(kHeldBytes),
        copier_(kHeldBytes, [this](Level level, Edge low, Edge high) {
          const auto value = given_[level];
          return !value ? held_.add(level, low, high) : *value ? high : low;
        }) {}

  void run() {
    try {
      root_ = walk();
      reader_.finish();
    } catch (const Stopped&) {
      release();
      throw;
    }
    release();
  }

  void on_wait() {
    if (!open_.empty() && Clock::now() - started_ > kLongestHold) release();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr auto kLongestHold = std::chrono::milliseconds(90);
  static constexpr std::size_t kHeldNodes = 32768;
  static constexpr std::size_t kHeldBytes = 20 * kHeldNodes;

  struct OpenNode {
    Edge edge;
    Edge held_low;
    bool has_low;
  };

  /// Returns the root's copy, which like every copy means nothing after release().
  Edge walk() {
    Edge f = reader_.root();
    started_ = Clock::now();
    for (;;) {
      for (; f.is_unread(); f = reader_.low(f)) open(f);
      Edge copy = holding_ ? copier_.load(f) : Edge();
      if (!holding_ && contradictions_ == 0)
        list(reader_, f, open_.empty() ? 0 : open_.back().edge.level());
      while (!open_.empty() && open_.back().has_low) copy = close(copy);
      if (open_.empty()) return copy;
      open_.back().held_low = copy;
      open_.back().has_low = true;
      decide(open_.back().edge.level(), '1');
      if (const auto value = given_[open_.back().edge.level()]) contradictions_ += *value ? -1 : 1;
      if (holding_ && ++nodes_held_ > kHeldNodes) release();
      f = reader_.high(open_.back().edge);
    }
  }

  void open(Edge f) {
    if (f.level() > width_) width_ = detail::vars_for_answer(reader_, wanted_vars_, f.level());
    open_.push_back({f, {}, false});
    decide(f.level(), '0');
    if (!given_.allows(f.level(), false)) ++contradictions_;
  }

  Edge close(Edge high) {
    const OpenNode node = open_.back();
    const Level level = node.edge.level();
    const Edge copy = holding_ ? copier_.join(level, node.held_low, high) : Edge();
    // The reader may wait here, so the node's solutions must be in reach of release().
    closing_ = copy;
    open_.pop_back();
    if (!given_.allows(level, true)) --contradictions_;
    const Edge closed = reader_.close(node.edge);
    closing_ = {};
    if (holding_ && closed.level() == level) copier_.store(closed, copy);
    return copy;
  }

  /// Lists all that was held back, and leaves the cube on the path to the open nodes.
  void release() {
    if (!std::exchange(holding_, false)) return;
    list(held_, root_, 0);
    bool allowed = true;
    for (const OpenNode& node : open_) {
      const Level level = node.edge.level();
      decide(level, '0');
      if (node.has_low && allowed && given_.allows(level, false)) list(held_, node.held_low, level);
      if (node.has_low) decide(level, '1');
      allowed = allowed && given_.allows(level, node.has_low);
    }
    if (allowed) list(held_, closing_, open_.empty() ? 0 : open_.back().edge.level());
  }

  /// Makes the cube so wide. The variables that it gains are free, unless they are given.
  void fill_to(Level width) {
    const Level from = cube_.size();
    cube_.resize(width, '-');
    for (Level level = from + 1; level <= std::min(width, given_.deepest()); ++level) {
      if (const auto value = given_[level]) cube_[level - 1] = *value ? '1' : '0';
    }
  }

  void decide(Level level, char value) {
    fill_to(level - 1);
    cube_.push_back(value);
  }

  /// Lists `f` under the first `decided` places of the cube, and says whether it had a solution.
  template <class Nodes>
  bool list(Nodes& nodes, Edge f, Level decided) {
    if (f == Edge::constant(false)) return false;
    cube_.resize(decided);
    if (f.is_constant()) return emit();
    if (has_barren_ && barren_.get(place_of(f)) == identity(f)) return false;
    if (++steps_ % detail::kNodesBetweenPolls == 0) {
      check_stack();
      grace_.poll();
    }

    const Level level = f.level();
    const auto [low, high] = nodes.cofactors(f);
    bool found = low == high && list(nodes, low, decided);
    for (const bool value : {false, true}) {
      if (low == high || !given_.allows(level, value)) continue;
      decide(level, value ? '1' : '0');
      found = list(nodes, value ? high : low, level) || found;
    }
    if (!found) barren_.set(place_of(f), identity(f));
    has_barren_ = has_barren_ || !found;
    return found;
  }

  static std::uint64_t place_of(Edge f) { return 2 * f.index() + (f.sign() ? 1 : 0); }

  [[nodiscard]] std::uint64_t identity(Edge f) const {
    return reader_.wraps() << 32 | reader_.key(f);
  }

  bool emit() {
    fill_to(width_);
    if (!sink_(cube_)) throw Declined{};
    return true;
  }

  Reader& reader_;
  const SolutionSink& sink_;
  detail::Given given_;
  std::optional<Level> wanted_vars_;
  Level width_;
  std::string cube_;
  std::vector<OpenNode> open_;
  int contradictions_ = 0;  // Open nodes whose branch is not the given one.
  std::uint64_t steps_ = 0;
  detail::Grace grace_;

  // Stored nodes with no solution, which takes given values or a stream that is not reduced. A copy
  // is never one, and none is known until the copies are done with.
  SpillArray<std::uint64_t> barren_{cache_allowance() / 2};
  bool has_barren_ = false;

  bool holding_ = true;
  Clock::time_point started_;
  std::size_t nodes_held_ = 0;
  Archive held_;
  detail::Copier copier_;
  Edge closing_;
  Edge root_;
};

}  // namespace

void list_solutions(Reader& reader, const SolutionSink& sink, std::optional<Level> vars,
                    const std::function<void()>& on_wait, const std::map<Level, bool>& given) {
  const auto lister = std::make_shared<Lister>(reader, sink, vars, detail::Given(given));
  reader.on_wait([listing = std::weak_ptr(lister), on_wait] {
    if (const auto alive = listing.lock()) alive->on_wait();
    if (on_wait) on_wait();
  });
  try {
    lister->run();
  } catch (const Lister::Declined&) {
    return;
  }
}

}  // namespace bddstream

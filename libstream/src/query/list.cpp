#include <algorithm>
#include <chrono>
#include <set>
#include <string>
#include <vector>

#include "bddstream/archive.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/solutions.hpp"
#include "copier.hpp"
#include "vars.hpp"

namespace bddstream {
namespace {

/// A stream tells that it skips a level only after the subtree below, and without a header tells
/// its width only at its end. So its beginning is held back as a copy: a short stream then gives
/// the fewest cubes, all of full width, and a long or slow one is listed as it arrives.
class Lister {
 public:
  struct Declined {};

  Lister(Reader& reader, const SolutionSink& sink, std::optional<Level> vars)
      : reader_(reader),
        sink_(sink),
        wanted_vars_(vars),
        width_(vars.value_or(reader.header().vars.value_or(0))),
        held_(kHeldBytes),
        copier_(kHeldBytes,
                [this](Level level, Edge a, Edge b) { return held_.add(level, a, b); }) {}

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
      if (!holding_) list(reader_, f, open_.empty() ? 0 : open_.back().edge.level());
      while (!open_.empty() && open_.back().has_low) copy = close(copy);
      if (open_.empty()) return copy;
      open_.back().held_low = copy;
      open_.back().has_low = true;
      decide(open_.back().edge.level(), '1');
      if (holding_ && ++nodes_held_ > kHeldNodes) release();
      f = reader_.high(open_.back().edge);
    }
  }

  void open(Edge f) {
    if (f.level() > width_) width_ = detail::vars_for_answer(reader_, wanted_vars_, f.level());
    open_.push_back({f, {}, false});
    decide(f.level(), '0');
  }

  Edge close(Edge high) {
    const OpenNode node = open_.back();
    const Level level = node.edge.level();
    const Edge copy = holding_ ? copier_.join(level, node.held_low, high) : Edge();
    // The reader may wait here, so the node's solutions must be in reach of release().
    closing_ = copy;
    open_.pop_back();
    const Edge closed = reader_.close(node.edge);
    closing_ = {};
    if (holding_ && closed.level() == level) copier_.store(closed, copy);
    return copy;
  }

  /// Lists all that was held back, and leaves the cube on the path to the open nodes.
  void release() {
    if (!std::exchange(holding_, false)) return;
    list(held_, root_, 0);
    for (const OpenNode& node : open_) {
      const Level level = node.edge.level();
      decide(level, '0');
      if (!node.has_low) continue;
      list(held_, node.held_low, level);
      decide(level, '1');
    }
    list(held_, closing_, open_.empty() ? 0 : open_.back().edge.level());
  }

  void decide(Level level, char value) {
    cube_.resize(level - 1, '-');
    cube_.push_back(value);
  }

  /// Lists `f` under the first `decided` places of the cube, and says whether it had a solution.
  template <class Nodes>
  bool list(Nodes& nodes, Edge f, Level decided) {
    if (f == Edge::constant(false)) return false;
    cube_.resize(decided);
    if (f.is_constant()) return emit();
    if (!barren_.empty() && barren_.contains(identity(f))) return false;
    if (++steps_ % 256 == 0) check_stack();

    const Level level = f.level();
    const auto [low, high] = nodes.cofactors(f);
    decide(level, low == high ? '-' : '0');
    bool found = list(nodes, low, level);
    if (low != high) {
      decide(level, '1');
      found = list(nodes, high, level) || found;
    }
    if (!found) barren_.insert(identity(f));
    return found;
  }

  [[nodiscard]] std::uint64_t identity(Edge f) const {
    return reader_.wraps() << 32 | reader_.key(f);
  }

  bool emit() {
    cube_.resize(width_, '-');
    if (!sink_(cube_)) throw Declined{};
    return true;
  }

  Reader& reader_;
  const SolutionSink& sink_;
  std::optional<Level> wanted_vars_;
  Level width_;
  std::string cube_;
  std::vector<OpenNode> open_;
  std::uint64_t steps_ = 0;

  // Stored nodes that are false. Only a stream that is not reduced has any, and never a copy.
  std::set<std::uint64_t> barren_;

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
                    const std::function<void()>& on_wait) {
  const auto lister = std::make_shared<Lister>(reader, sink, vars);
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

#include "bddstream/detail/stream_sum.hpp"

#include <algorithm>
#include <array>

#include "../tuning.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/lossy_cache.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::detail {
namespace {

/// An edge of an operand stands for its function less the value at all zeros, as a handle does.
class SumWalk {
 public:
  SumWalk(std::span<Reader> readers, std::span<const Int128> factors, Writer& writer)
      : readers_(readers),
        factors_(factors),
        writer_(writer),
        cache_(std::min<std::size_t>(share::kApplyCaches.bytes(), tuning::kLargestApplyCache)),
        on_wrap_(writer.on_wrap([this] { cache_.clear(); })) {
    for (std::size_t at = 0; at < readers.size(); ++at) {
      has_weights_[at] = readers[at].header().denominator.has_value();
      readers[at].accept_numbers();
    }
  }

  Handle run() {
    Edges roots{};
    Int128 offset = 0;
    for (std::size_t at = 0; at < readers_.size(); ++at) {
      roots[at] = readers_[at].root();
      add_weight_before(at, Edge(), roots[at], offset);
    }
    writer_.set_weight(offset);
    const Handle root = walk(roots);
    writer_.set_root(root);
    for (Reader& reader : readers_) reader.finish();
    return root;
  }

 private:
  using Edges = std::array<Edge, kMostAddends>;
  using Keys = std::array<std::uint32_t, kMostAddends>;

  struct Entry {
    Keys keys;
    Handle sum;
  };

  struct Halves {
    Edges low;
    Edges high;
    Int128 weight = 0;
  };

  Handle walk(const Edges& f) {
    return std::ranges::any_of(f, &Edge::is_unread) ? walk_unread(f) : walk_stored(f);
  }

  /// All the operands that are unread have a bracket on the writer's next level.
  Handle walk_unread(const Edges& f) {
    Halves halves = split_stored(f, writer_.next_level());
    writer_.open();
    for_each_unread(f, [&](std::size_t at) { halves.low[at] = readers_[at].low(f[at]); });
    writer_.set_low(walk(halves.low));
    for_each_unread(f, [&](std::size_t at) {
      halves.high[at] = readers_[at].high(f[at]);
      add_weight_before(at, f[at], halves.high[at], halves.weight);
    });
    writer_.set_weight(halves.weight);
    const Handle high = walk(halves.high);
    Edges closed = f;
    for_each_unread(f, [&](std::size_t at) { closed[at] = readers_[at].close(f[at]); });
    const Handle sum = writer_.close_weighted(high);
    if (std::ranges::none_of(closed, &Edge::is_temporary)) remember(keys_of(closed), sum);
    return sum;
  }

  Handle walk_stored(const Edges& f) {
    const Level level = std::ranges::min(f, {}, &Edge::level).level();
    if (level == kConstantLevel) return {};
    const Keys keys = keys_of(f);
    const Entry& known = cache_.at(hash_of(keys));
    if (known.keys == keys && writer_.alive(known.sum)) return known.sum;
    if (++splits_ >= next_look_) hand_over_if_in_vain();
    const Halves halves = split_stored(f, level);
    const Handle sum = writer_.node(
        level, [&] { return walk_stored(halves.low); }, halves.weight,
        [&] { return walk_stored(halves.high); });
    remember(keys, sum);
    return sum;
  }

  Halves split_stored(const Edges& f, Level level) {
    Halves halves{f, f};
    for (std::size_t at = 0; at < readers_.size(); ++at) {
      assert(!f[at].is_unread() || f[at].level() == level);
      if (f[at].is_unread() || f[at].level() != level) continue;
      const auto [low, high] = readers_[at].cofactors(f[at]);
      halves.low[at] = low;
      halves.high[at] = high;
      add(at, has_weights_[at] ? readers_[at].weight_of(f[at]) : step(low, high), halves.weight);
    }
    return halves;
  }

  template <class Visit>
  void for_each_unread(const Edges& f, Visit visit) const {
    for (std::size_t at = 0; at < readers_.size(); ++at) {
      if (f[at].is_unread()) visit(at);
    }
  }

  /// In a Boolean stream an edge's sign is its value at all zeros.
  static int step(Edge from, Edge to) { return (to.sign() ? 1 : 0) - (from.sign() ? 1 : 0); }

  void add_weight_before(std::size_t at, Edge parent, Edge child, Int128& sum) const {
    add(at, has_weights_[at] ? readers_[at].weight_before(child) : step(parent, child), sum);
  }

  void add(std::size_t at, Int128 weight, Int128& sum) const {
    sum = checked_add(sum, checked_multiply(factors_[at], weight));
  }

  /// A reader gives its keys out again after a wrap.
  Keys keys_of(const Edges& f) {
    Keys keys{};
    std::uint64_t wraps = 0;
    for (std::size_t at = 0; at < readers_.size(); ++at) {
      if (!f[at].is_constant()) keys[at] = readers_[at].key(f[at]);
      wraps += readers_[at].wraps();
    }
    if (std::exchange(wraps_, wraps) != wraps) cache_.clear();
    return keys;
  }

  static std::uint64_t hash_of(const Keys& keys) {
    const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(keys);
    return hash_words(words[0], words[1]) >> 32;
  }

  void remember(const Keys& keys, Handle sum) {
    if (writer_.alive(sum)) cache_.insert(hash_of(keys), {keys, sum});
  }

  /// The cache is too small if many splits go by for each node that is written.
  void hand_over_if_in_vain() {
    const std::uint64_t patience = tuning::kPatience;
    const std::uint64_t nodes = writer_.progress().nodes;
    if (splits_ > 1 && patience > tuning::kSplitsInVain * (nodes - nodes_at_last_look_)) {
      throw Stopped(kOutgrown);
    }
    nodes_at_last_look_ = nodes;
    next_look_ = splits_ + patience;
  }

  std::span<Reader> readers_;
  std::span<const Int128> factors_;
  std::array<bool, kMostAddends> has_weights_{};
  Writer& writer_;
  LossyCache<Entry> cache_;
  std::shared_ptr<void> on_wrap_;
  std::uint64_t wraps_ = 0;
  std::uint64_t splits_ = 0;
  std::uint64_t next_look_ = 0;
  std::uint64_t nodes_at_last_look_ = 0;
};

}  // namespace

Handle add_in_one_pass(std::span<Reader> operands, std::span<const Int128> factors,
                       Writer& writer) {
  assert(operands.size() <= kMostAddends && factors.size() == operands.size());
  // A weight makes an ID of the writer half as large again.
  const std::uint64_t table = std::min<std::uint64_t>(Splice(writer).max_id(), kLargestId);
  limit_tables(operands, table + table / 2, Reader::kBytesPerId + sizeof(Int128));
  return SumWalk(operands, factors, writer).run();
}

}  // namespace bddstream::detail

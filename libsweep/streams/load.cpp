#include "libsweep/streams/load.hpp"

#include <bit>
#include <cstring>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/reader.hpp"
#include "libsweep/storage/builder.hpp"
#include "libsweep/storage/deferred_array.hpp"

namespace bddstream::sweep {

namespace {

using detail::Path;
using detail::Remainder;

/// Two passes over a stream's steps. A reference means its ID's latest definition, and the number
/// that a node will have on its level is known as soon as it is read. So the first pass only writes
/// and reads an array by ID, whose answers are deferred, and the second puts the nodes together.
class Loader final : public Remainder::Sink {
 public:
  Loader(Store& store, const std::string& name)
      : store_(store),
        name_(name),
        builder_(store),
        steps_(store, Use::cold),
        batches_(store),
        weights_(store, 0) {
    table_.emplace(store, 0);
  }

  Edge add(Level level, Edge low, Edge high) override { return builder_.add(level, low, high); }
  void define(std::uint32_t id, Edge node) override {
    const Table::Access write{id, node.bits()};
    table_->add({&write, 1});
  }
  void push(Edge child) override { stack_.push_back(child); }

  void take(std::span<const Remainder::Step> steps, std::uint64_t offset) override {
    if (batches_.empty()) {
      widths_ = builder_.widths();
      builder_.park();  // It rests until replay(), while the table needs many windows.
    }
    batches_.push({steps.size(), offset});
    in_batches(steps, [&](std::span<const Remainder::Step> batch) { note(batch); });
  }

  void weigh(Level level, Int128 weight) override {
    if (level >= weighed_levels_)
      weights_.put((weighed_levels_ = level + 1) - 1, Tape<Int128>(store_));
    std::memcpy(weights_.open(level, sizeof weight).push_item(sizeof weight), &weight,
                sizeof weight);
  }

  Loaded load(Reader& reader) {
    const Remainder rest = read(reader);
    const Phase phase("sorting into levels");
    replay();
    const Edge lower = close_brackets(rest, false);
    const Edge upper = close_brackets(rest, true);
    return {builder_.finish(lower), builder_.finish(upper), rest.start(), rest.end()};
  }

  LoadedNumber load_number(Reader& reader) {
    const Remainder rest = read(reader);
    const Phase phase("sorting into levels");
    replay();
    for (std::size_t at = 0; rest.end() && at < rest.end()->turns.size(); ++at) {
      const Path::Turn& turn = rest.end()->turns[at];
      weigh(turn.level, turn.is_high ? rest.end()->weights[at + 1] : 0);
    }
    const Diagram shape = builder_.finish(close_brackets(rest, false));
    return {{with_weights(shape), rest.root_weight()}, rest.end()};
  }

 private:
  using Table = DeferredArray<std::uint32_t, std::uint64_t>;

  struct Step {
    std::uint32_t level : 30;
    std::uint32_t is_node : 1;
    /// Whether a node complements its high child, or a reference has an ID.
    std::uint32_t flag : 1;
  };

  struct Batch {
    std::uint64_t steps;
    std::uint64_t offset;
  };

  Remainder read(Reader& reader) {
    const Phase phase("reading", [&] { return std::to_string(reader.bytes()) + " bytes"; });
    return {reader, *this};
  }

  /// The builder keeps the nodes of a level in the order in which they came, as weights_ does.
  Diagram with_weights(const Diagram& shape) {
    RawTape tape(store_, sizeof(Int128));
    Scanner<Int128> weights(tape);
    return shape.with_nodes<Node<Wide>>([&](Level level, const Node<Wide>& children) {
      if (weights.done()) weights = Scanner<Int128>(tape = weights_.take(level, sizeof(Int128)));
      return EdgeValued::Node{children, weights.next(), 0, 0};
    });
  }

  /// Nodes and references alternate at random, so nothing branches on which a step is.
  void note(std::span<const Remainder::Step> steps) {
    std::array<Step, tuning::kBatch> kept{};
    std::array<Table::Access, tuning::kBatch> accesses;
    std::size_t count = 0;
    for (std::size_t at = 0; at < steps.size(); ++at) {
      const auto [id, level, is_node, complements_high] = steps[at];
      if (level >= widths_.size()) [[unlikely]]
        widths_.resize(level + 1);
      const std::uint32_t has_id = id != 0 ? 1 : 0;
      kept[at] = {level, is_node, (complements_high | (has_id & ~is_node)) != 0};
      const Edge next = Edge::stored(level, widths_[level] + 1);
      widths_[level] += is_node;
      accesses[count] = {id, next.bits() & -static_cast<std::uint64_t>(is_node)};
      count += has_id;
    }
    steps_.append(std::span(kept).first(steps.size()));
    table_->add(std::span(accesses).first(count));
  }

  void replay() {
    store_.poll();
    store_.plan();  // The reader's table is free now.
    Workers workers(store_.options().threads);
    table_->resolve(workers);
    Scanner<Step> steps(steps_);
    drain(std::move(batches_), [&](const Batch& batch) {
      for (std::uint64_t left = batch.steps; left > 0; --left) {
        const Step step = steps.next();
        if (step.is_node == 0) {
          stack_.push_back(step.flag != 0 ? next_reference(step.level, batch.offset) : Edge());
          continue;
        }
        const Edge high = stack_.back() ^ (step.flag != 0);
        stack_.pop_back();
        stack_.back() = builder_.add(step.level, stack_.back(), high);
      }
    });
    table_.reset();
  }

  Edge next_reference(Level parent, std::uint64_t offset) {
    const auto node = std::bit_cast<Edge>(table_->next());
    if (node.is_constant() || node.level() <= parent) [[unlikely]] {
      throw error_at_byte(
          name_, offset + 1,
          node.is_constant()
              ? "here or soon after, an ID is used that is undefined"
              : "here or soon after, a node is used that is too high for its parent");
    }
    return node;
  }

  /// The root, with the value `unknown` wherever a partial stream has not been.
  Edge close_brackets(const Remainder& rest, bool unknown) {
    if (!rest.end()) return stack_.back() ^ rest.root_sign();
    const Path& path = *rest.end();
    bool sign = rest.root_sign();
    for (const Path::Turn& turn : path.turns) sign ^= turn.is_complemented;
    auto child = stack_.rbegin();
    Edge f = path.is_past_child ? *child++ ^ sign : Edge::constant(unknown);
    for (std::size_t at = path.turns.size(); at-- > 0;) {
      const Path::Turn& turn = path.turns[at];
      sign ^= turn.is_complemented;
      f = turn.is_high ? builder_.add(turn.level, *child++ ^ sign, f)
                       : builder_.add(turn.level, f, Edge::constant(unknown));
    }
    return f;
  }

  Store& store_;
  const std::string& name_;
  Builder builder_;
  std::optional<Table> table_;
  Tape<Step> steps_;
  Tape<Batch> batches_;
  std::vector<std::uint64_t> widths_;  // As the builder's will be.
  std::vector<Edge> stack_;
  LevelTapes weights_;  // By level, for a number stream.
  Level weighed_levels_ = 0;
};

}  // namespace

Loaded load(Store& store, Reader& reader) {
  reader.require_boolean();
  store.plan();
  return Loader(store, reader.name()).load(reader);
}

LoadedNumber load_number(Store& store, Reader& reader) {
  assert(reader.header().denominator);
  reader.accept_numbers();
  store.plan();
  return Loader(store, reader.name()).load_number(reader);
}

}  // namespace bddstream::sweep

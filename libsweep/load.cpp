#include "load.hpp"

#include <bit>
#include <vector>

#include "bddstream/context.hpp"
#include "bddstream/reader.hpp"
#include "builder.hpp"
#include "flow.hpp"
#include "range_queries.hpp"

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
      : name_(name), builder_(store), steps_(store, Use::cold), batches_(store) {
    table_.emplace(store, 0);
  }

  Edge add(Level level, Edge low, Edge high) override { return builder_.add(level, low, high); }
  void define(std::uint32_t id, Edge node) override { table_->write(id, node.bits()); }
  void push(Edge child) override { stack_.push_back(child); }

  void take(std::span<const Remainder::Step> steps, std::uint64_t offset) override {
    if (batches_.empty()) widths_ = builder_.widths();
    batches_.push({steps.size(), offset});
    for (const Remainder::Step step : steps) {
      steps_.push({step.level, step.is_node,
                   step.is_node != 0 ? step.complements_high != 0 : step.id != 0});
      if (step.is_node != 0) {
        if (step.level >= widths_.size()) widths_.resize(step.level + 1);
        const Edge node = Edge::stored(step.level, ++widths_[step.level]);
        if (step.id != 0) table_->write(step.id, node.bits());
      } else if (step.id != 0) {
        table_->read(step.id);
      }
    }
  }

  Loaded finish(const Remainder& rest) {
    const Phase phase("sorting into levels");
    table_->resolve();
    replay();
    table_.reset();
    const Edge lower = close_brackets(rest, false);
    const Edge upper = close_brackets(rest, true);
    return {builder_.finish(lower), builder_.finish(upper), rest.start(), rest.end()};
  }

 private:
  struct Step {
    std::uint32_t level : 30;
    std::uint32_t is_node : 1;
    std::uint32_t
        flag : 1;  ///< Whether a node complements its high child, or a reference has an ID.
  };

  struct Batch {
    std::uint64_t steps;
    std::uint64_t offset;
  };

  void replay() {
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

  const std::string& name_;
  Builder builder_;
  std::optional<DeferredArray<std::uint32_t, std::uint64_t>> table_;
  Tape<Step> steps_;
  Tape<Batch> batches_;
  std::vector<std::uint64_t> widths_;  // As the builder's will be.
  std::vector<Edge> stack_;
};

}  // namespace

Loaded load(Store& store, Reader& reader) {
  store.plan();
  Loader loader(store, reader.name());
  std::optional<Remainder> rest;
  {
    const Phase phase("reading", [&] { return std::to_string(reader.bytes()) + " bytes"; });
    rest.emplace(reader, loader);
  }
  store.plan();  // The reader's table is free now.
  return loader.finish(*rest);
}

mpz_class count_from(const Diagram& f, const Path& start, Level vars) {
  std::vector<Subtree> rest;
  Wide edge = f.root;
  std::uint32_t depth = 0;
  for (const Path::Turn& turn : start.turns) {
    const Node<Wide> halves = f.cofactors(edge, turn.level);
    ++depth;
    if (!turn.is_high) rest.push_back({halves[1], depth});
    edge = halves[turn.is_high ? 1 : 0];
  }
  if (!start.is_past_child) rest.push_back({edge, depth});
  return count(f, rest, vars);
}

}  // namespace bddstream::sweep

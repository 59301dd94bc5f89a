#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bddstream/context.hpp"
#include "libsweep/queries/algebra.hpp"
#include "libsweep/storage/value_levels.hpp"

namespace bddstream::sweep {

/// Runs an algebra on a BDD, which need not be reduced, and reads all its tapes in order. This is
/// time-forward processing (Chiang and others, SODA 1995), with a tape for each level in place of
/// the priority queue. It goes up, and keeps a level's values only until their last parent has used
/// them.
template <Algebra A>
class LevelEvaluation {
 public:
  using Value = typename A::Value;

  /// The values are those of the function with the `given` variables fixed.
  LevelEvaluation(Diagram f, A& algebra, detail::Given given = {})
      : f_(std::move(f)), algebra_(algebra), given_(std::move(given)) {}

  /// Makes run() keep all values, for value_of().
  void keep_values() { is_keeping_ = true; }

  /// The values of some edges. `visit` sees the values of each node's children, in the file's
  /// order, and must leave the store's work areas alone.
  template <class Visit>
  std::vector<Value> run(std::span<const Wide> roots, Visit visit) {
    LevelIndex level = 0;
    const Phase phase("evaluating",
                      [&] { return std::to_string(f_.levels.size() - level) + " levels to go"; });
    const Layout& bands = levels_.emplace(*f_.file, roots, is_keeping_).bands();
    for (LevelIndex band = 1; band < bands.levels(); ++band) {
      level = f_.file->level_index(2 * bands.first_id(band));
      evaluate_band(level, band, visit);
      levels_->end_band(band);
    }
    std::vector<Value> values;
    for (const Wide root : roots) values.push_back(next_value(root));
    assert(levels_->is_all_read());
    return values;
  }

  std::vector<Value> run(std::span<const Wide> roots) {
    return run(roots, [](LevelIndex, const Value&, const Value&) {});
  }

  /// It may cost a system call, so it is for single paths.
  Value value_of(Wide edge) {
    if (edge <= 1) return oriented(algebra_.of_false(), edge);
    return oriented(unpack<A>([word = levels_->kept(edge)]() mutable { return *word++; }), edge);
  }

 private:
  /// Flattened, since a value that is passed in memory costs more than computing it.
  template <class Visit>
  [[gnu::flatten]] void evaluate_band(LevelIndex level, LevelIndex band, Visit& visit) {
    const Level name = f_.levels[level];
    const std::optional<bool> fixed = given_[name];
    f_.file->for_each_node(levels_->bands(), band, [&](const Node<Wide>& node) {
      const Value low = next_value(node[0]);
      const Value high = next_value(node[1]);
      visit(level, low, high);
      levels_->add([&](auto put) {
        fixed ? pack<A>(*fixed ? high : low, put) : pack<A>(algebra_.join(name, low, high), put);
      });
    });
  }

  [[gnu::always_inline]] Value next_value(Wide edge) {
    if (edge <= 1) return oriented(algebra_.of_false(), edge);
    return oriented(levels_->read(edge, [](auto get) { return unpack<A>(get); }), edge);
  }

  [[gnu::always_inline]] Value oriented(Value value, Wide edge) {
    return (edge & 1) != 0 ? algebra_.complement(std::move(value)) : std::move(value);
  }

  Diagram f_;
  A& algebra_;
  detail::Given given_;
  bool is_keeping_ = false;
  std::optional<ValueLevels> levels_;
};

template <Algebra A>
typename A::Value evaluate(const Diagram& f, A algebra) {
  return std::move(LevelEvaluation(f, algebra).run({&f.root, 1}).front());
}

}  // namespace bddstream::sweep

#include "libsweep/storage/builder.hpp"

#include <algorithm>
#include <array>

#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

void Builder::reach(Level level) {
  levels_.put(level, Tape<Cofactors>(store_));
  widths_.resize(level + 1);
}

Diagram Builder::finish(Edge root) {
  if (!diagram_.file) make_file();
  diagram_.root = edge_of(root);
  return diagram_.is_constant() ? Diagram::constant(store_, root.sign()) : diagram_;
}

void Builder::make_file() {
  std::uint64_t most_ids = Layout::kPageIds;
  for (const std::uint64_t width : widths_) most_ids += width > 0 ? width + Layout::kPageIds : 0;
  const bool is_wide = most_ids > store_.options().narrow_ids;
  diagram_.file =
      std::make_shared<LevelFile>(store_, is_wide ? sizeof(Node<Wide>) : sizeof(Node<Narrow>));
  first_ids_.resize(widths_.size());
  is_wide ? copy_levels<Wide>() : copy_levels<Narrow>();
  diagram_.file->tape().park();
}

template <class Word>
void Builder::copy_levels() {
  LevelFile& file = *diagram_.file;
  for (Level level = widths_.size(); level-- > 0;) {
    if (widths_[level] == 0) continue;
    drain_items(levels_.take(level, sizeof(Cofactors)), tuning::kBatch,
                [&](const char* items, std::size_t count) {
                  const std::span batch(reinterpret_cast<const Cofactors*>(items), count);
                  std::array<Node<Word>, tuning::kBatch> nodes;
                  std::ranges::transform(batch, nodes.begin(), [&](const Cofactors& node) {
                    return Node<Word>{static_cast<Word>(edge_of(node.low)),
                                      static_cast<Word>(edge_of(node.high))};
                  });
                  file.tape().append_bytes(&nodes, batch.size() * sizeof nodes[0]);
                });
    first_ids_[level] = file.first_id(file.levels());
    file.end_level(widths_[level]);
    diagram_.levels.push_back(level);
  }
}

inline Wide Builder::edge_of(Edge f) const {
  const Wide id = f.is_constant() ? 0 : first_ids_[f.level()] + f.index() - 1;
  return 2 * id + Wide{f.sign()};
}

}  // namespace bddstream::sweep

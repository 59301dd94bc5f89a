#include "builder.hpp"

#include <algorithm>
#include <array>

#include "tuning.hpp"

namespace bddstream::sweep {

void Builder::reach(Level level) {
  levels_.put(level, Tape<Cofactors>(store_));
  widths_.resize(level + 1);
}

Diagram Builder::finish(Edge root) {
  if (!diagram_.rows) make_rows();
  diagram_.root = edge_of(root);
  return diagram_.is_constant() ? Diagram::constant(store_, root.sign()) : diagram_;
}

void Builder::make_rows() {
  std::uint64_t most_ids = 1 << Rows::kPageBits;
  for (const std::uint64_t width : widths_)
    most_ids += width > 0 ? width + (1 << Rows::kPageBits) : 0;
  const bool is_wide = most_ids > store_.options().narrow_ids;
  diagram_.rows = std::make_shared<Rows>(store_, is_wide);
  first_ids_.resize(widths_.size());
  is_wide ? copy_rows<Wide>() : copy_rows<Narrow>();
  diagram_.rows->tape().park();
}

template <class Word>
void Builder::copy_rows() {
  Rows& rows = *diagram_.rows;
  for (Level level = widths_.size(); level-- > 0;) {
    if (widths_[level] == 0) continue;
    drain_batches(levels_.take(level), tuning::kBatch, [&](std::span<const Cofactors> batch) {
      std::array<Node<Word>, tuning::kBatch> nodes;
      std::ranges::transform(batch, nodes.begin(), [&](const Cofactors& node) {
        return Node<Word>{static_cast<Word>(edge_of(node.low)),
                          static_cast<Word>(edge_of(node.high))};
      });
      rows.tape().append_bytes(&nodes, batch.size() * sizeof nodes[0]);
    });
    first_ids_[level] = rows.first_id(rows.count());
    rows.end_row(widths_[level]);
    diagram_.levels.push_back(level);
  }
}

inline Wide Builder::edge_of(Edge f) const {
  const Wide id = f.is_constant() ? 0 : first_ids_[f.level()] + f.index() - 1;
  return 2 * id + Wide{f.sign()};
}

}  // namespace bddstream::sweep

#include "libformats/convert/node_list.hpp"

namespace bddstream::convert {

NodeList::NodeList(Diagram& diagram)
    : store_(diagram.store), nodes_(diagram.memory / 8), places_(diagram.memory / 4) {
  store_.release_tables();
  for (const Root& root : diagram.roots) visit(root.function);
}

void NodeList::visit(Edge f) {
  if (f.is_constant() || number(f) != 0) return;
  poll_();
  const auto [low, high] = store_.cofactors(f.regular());
  visit(low);
  visit(high);
  nodes_.set(++size_, f.regular());
  places_.set(f.index(), {size_, value_at_ones(high)});
  levels_.insert(f.level());
}

}  // namespace bddstream::convert

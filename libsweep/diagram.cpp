#include "diagram.hpp"

#include <type_traits>

namespace bddstream::sweep {

namespace {

constexpr std::uint64_t kPageIds = std::uint64_t{1} << Rows::kPageBits;

}  // namespace

Rows::Rows(Store& store, bool is_wide)
    : tape_(store, is_wide ? sizeof(Node<Wide>) : sizeof(Node<Narrow>), Use::cold),
      is_wide_(is_wide),
      starts_{{0, 0}, {kPageIds, 0}} {}

void Rows::end_row(std::uint64_t width) {
  assert(width > 0);
  const std::uint64_t pages = (width + kPageIds - 1) / kPageIds;
  row_of_page_.resize(row_of_page_.size() + pages, count());
  starts_.push_back({starts_.back().id + pages * kPageIds, size() + width});
}

bool Rows::needs_wide_edges() const {
  return first_id(count()) > store().options().narrow_ids;
}

template <class Word>
void Rows::load(std::uint64_t place, std::span<Node<Word>> nodes) const {
  if (is_wide_ == std::is_same_v<Word, Wide>) {
    return tape_.read(place * sizeof nodes[0],
                      {reinterpret_cast<char*>(nodes.data()), nodes.size_bytes()});
  }
  using Other = std::conditional_t<std::is_same_v<Word, Wide>, Narrow, Wide>;
  Scanner<Node<Other>> stored(tape_, place, place + nodes.size());
  for (Node<Word>& node : nodes) {
    const auto [low, high] = stored.next();
    node = {static_cast<Word>(low), static_cast<Word>(high)};
  }
}

template void Rows::load(std::uint64_t, std::span<Node<Narrow>>) const;
template void Rows::load(std::uint64_t, std::span<Node<Wide>>) const;

Node<Wide> Rows::children(Wide edge) const {
  Node<Wide> node{};
  load<Wide>(place_of(edge), {&node, 1});
  return {node[0] ^ (edge & 1), node[1] ^ (edge & 1)};
}

Diagram Diagram::constant(Store& store, bool value) {
  return {std::make_shared<Rows>(store, false), {kConstantLevel}, Wide{value}};
}

Diagram Diagram::variable(Store& store, Level level) {
  const auto rows = std::make_shared<Rows>(store, false);
  const Node<Narrow> node{0, 1};
  rows->tape().append_bytes(&node, sizeof node);
  rows->end_row(1);
  return {rows, {kConstantLevel, level}, 2 * rows->first_id(1)};
}

}  // namespace bddstream::sweep

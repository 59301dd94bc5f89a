#include "libsweep/storage/diagram.hpp"

#include <type_traits>

namespace bddstream::sweep {

namespace {

constexpr std::uint64_t kPageIds = std::uint64_t{1} << LevelFile::kPageBits;

}  // namespace

LevelFile::LevelFile(Store& store, std::size_t node_bytes)
    : tape_(store, node_bytes, Use::cold), starts_{{0, 0}, {kPageIds, 0}} {}

void LevelFile::end_level(std::uint64_t width) {
  assert(width > 0);
  const std::uint64_t pages = (width + kPageIds - 1) / kPageIds;
  index_of_page_.resize(index_of_page_.size() + pages, levels());
  starts_.push_back({starts_.back().id + pages * kPageIds, size() + width});
}

bool LevelFile::needs_wide_edges() const {
  return first_id(levels()) > store().options().narrow_ids;
}

template <class Word>
void LevelFile::convert(std::uint64_t place, std::span<Node<Word>> nodes) const {
  using Other = std::conditional_t<std::is_same_v<Word, Wide>, Narrow, Wide>;
  Scanner<Node<Other>> stored(tape_, place, place + nodes.size());
  for (Node<Word>& node : nodes) {
    const auto [low, high] = stored.next();
    node = {static_cast<Word>(low), static_cast<Word>(high)};
  }
}

template void LevelFile::convert(std::uint64_t, std::span<Node<Narrow>>) const;
template void LevelFile::convert(std::uint64_t, std::span<Node<Wide>>) const;

Node<Wide> LevelFile::children(Wide edge) const {
  Node<Wide> node{};
  load(place_of(edge), std::span(&node, 1));
  return {node[0] ^ (edge & 1), node[1] ^ (edge & 1)};
}

Diagram Diagram::constant(Store& store, bool value) {
  return {std::make_shared<LevelFile>(store, sizeof(Node<Narrow>)), {kConstantLevel}, Wide{value}};
}

Diagram Diagram::variable(Store& store, Level level) {
  const auto file = std::make_shared<LevelFile>(store, sizeof(Node<Narrow>));
  const Node<Narrow> node{0, 1};
  file->tape().append_bytes(&node, sizeof node);
  file->end_level(1);
  return {file, {kConstantLevel, level}, 2 * file->first_id(1)};
}

}  // namespace bddstream::sweep

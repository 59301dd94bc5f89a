#include "libsweep/storage/diagram.hpp"

#include <algorithm>
#include <type_traits>

namespace bddstream::sweep {

void Layout::end_level(std::uint64_t width) {
  assert(width > 0);
  const std::uint64_t pages = (width + kPageIds - 1) / kPageIds;
  index_of_page_.resize(index_of_page_.size() + pages, levels());
  starts_.push_back({starts_.back().id + pages * kPageIds, size() + width});
}

Layout Layout::in_bands(std::uint64_t most) const {
  const std::uint64_t band = (most + kPageIds - 1) / kPageIds * kPageIds;
  Layout bands;
  for (LevelIndex level = 1; level < levels(); ++level) {
    for (std::uint64_t done = 0; done < width(level); done += band) {
      bands.end_level(std::min(band, width(level) - done));
    }
  }
  assert(bands.size() == size() && bands.first_id(bands.levels()) == first_id(levels()));
  return bands;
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

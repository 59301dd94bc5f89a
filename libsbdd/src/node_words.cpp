#include "node_words.hpp"

#include <cassert>

#include "bddstream/detail/shares.hpp"

namespace bddstream::sbdd {
namespace {

/// An entry of the map costs about as much as so many of the array.
constexpr std::size_t kSparse = 64;

}  // namespace

std::uint64_t NodeWords::operator()(const Bdd& f, const Copying::Join& join) {
  const Core& core = Core::of(f);
  assert(core.is_plain());
  const Statistics done = core.statistics();
  const std::uint64_t moves = done.collections + done.sifts + done.swaps + done.restores;
  if (!memo_ || memo_->moves != moves) memo_.emplace(Memo{core, moves});
  std::uint64_t word = 0;
  core.recurse(
      [&] { word = fold(core.engine(), core.sign_bit(), core.edge(f), Copying{join}, *memo_); });
  return word;
}

inline std::optional<std::uint64_t> NodeWords::Memo::find(Edge f) {
  if (const std::uint64_t word = dense ? dense->get(f / 2) : 0; word != 0) return word;
  const std::uint64_t* const found = sparse.find(f);
  return found != nullptr ? std::optional(*found) : std::nullopt;
}

inline void NodeWords::Memo::add(Edge f, std::uint64_t word) {
  if (word == 0) return;
  if (!dense) {
    if (sparse.size() + 1 < core.engine().end() / kSparse + kSparse) return sparse.add(f, word);
    start_array();
  }
  dense->set(f / 2, word);
}

/// An array that must page is first written from end to end. Written in the order of a walk, its
/// file would have a hole between any two pages, and file systems are slow to free such files.
void NodeWords::Memo::start_array() {
  const std::size_t bytes = share::kLargeStep.bytes();
  const Index end = core.engine().end();
  dense.emplace(bytes);
  if (end <= bytes / sizeof(std::uint64_t)) return;
  for (Index index = 0; index < end; index += kSparse) dense->set(index, 0);
}

}  // namespace bddstream::sbdd

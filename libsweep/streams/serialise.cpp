#include "libsweep/streams/serialise.hpp"

#include <memory>

#include "bddstream/context.hpp"
#include "libsweep/storage/deferred_array.hpp"
#include "libsweep/streams/ordered_nodes.hpp"
#include "libsweep/streams/serialiser.hpp"

// Whether a token opens, closes or refers cannot be predicted, so the loops here do not branch on
// it.

namespace bddstream::sweep {
namespace {

using detail::Token;
namespace token = detail::token;

/// What a batch's token holds: its node's place plus 1, or 0 if it has none.
[[gnu::always_inline]] inline std::uint32_t node_in(Token token) {
  return token::id(token) - (token == token::kOpenNot ? 1 : 0);
}

/// 1 for the closing bracket of a node, and otherwise 0.
[[gnu::always_inline]] inline std::uint32_t defines(Token token) {
  return static_cast<std::uint32_t>(token::is_close(token)) &
         static_cast<std::uint32_t>(token != token::kClose);
}

/// Puts IDs into a batch. Each node keeps its ID in the first word of its slot, and slot 0 has 0.
template <class Slot>
void give_ids(std::span<Token> tokens, std::span<Slot> slots, std::uint32_t& last_id) {
  std::uint32_t last = last_id;
  typename Slot::value_type unused = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::size_t ahead = std::min(at + 2 * tuning::kPrefetchDistance, tokens.size() - 1);
    __builtin_prefetch(&slots[node_in(tokens[ahead])]);
    const Token next = tokens[at];
    auto& id = slots[node_in(next)][0];
    last += defines(next);
    *(defines(next) != 0 ? &id : &unused) = last;
    tokens[at] = next + ((static_cast<Token>(id) - node_in(next)) << 2);
  }
  last_id = last;
}

/// All nodes in memory, from index 1. A bit that stays in the processor's cache tells which have
/// been written.
template <class Word>
class ResidentNodes {
 public:
  explicit ResidentNodes(const LevelFile& file)
      : nodes_(area_of<Node<Word>>(file.store().shared_area(), file.size() + 1)),
        taken_(file.size() / 64 + 1) {
    file.load(0, nodes_.subspan(1));
    for (const std::uint32_t level : file.index_of_page()) {
      page_offsets_.push_back(file.first_id(level) - file.first_place(level));
    }
  }

  [[nodiscard]] std::uint32_t place_of(Word edge) const {
    return (edge >> 1) - page_offsets_[LevelFile::page_of(edge)];
  }

  bool take(Word /*edge*/, std::uint32_t place, Node<Word>& node) {
    const std::uint64_t bit = std::uint64_t{1} << place % 64;
    if ((taken_[place / 64] & bit) != 0) return false;
    taken_[place / 64] |= bit;
    node = nodes_[place + 1];
    for (const Word child : node) __builtin_prefetch(&nodes_[place_of(child)] + 1);
    return true;
  }

  /// The walk has done with a node before its ID is given, so the two can share a place.
  [[nodiscard]] std::span<Node<Word>> slots() const { return nodes_; }

 private:
  std::span<Node<Word>> nodes_;
  PageArray<std::uint64_t> taken_;
  std::vector<Word> page_offsets_;
};

/// Keeps batches until the IDs of their references are known. Of a token it keeps one byte: the
/// token itself with 1 for its node, if it has any.
class Recording {
 public:
  Recording(Store& store, std::uint64_t nodes)
      : ids_(store, nodes + 1), shapes_(store, Use::cold), batches_(store) {}

  [[nodiscard]] std::uint32_t nodes() const { return last_id_; }

  void add(const Tokens& batch) {
    std::uint64_t references = 0;
    in_batches(batch.tokens, [&](std::span<const Token> some) { references += add_tokens(some); });
    batches_.push({batch, references});
  }

  void play(Workers& workers, const std::function<void(const Tokens&)>& take) {
    ids_.resolve(workers);
    Scanner<Shape> shapes(shapes_);
    Scanner<Recorded> batches(batches_);
    const auto restore_next = [&](TokenBatch& batch) {
      if (batches.done()) return false;
      restore(batches.next(), shapes, batch);
      return true;
    };
    workers.pipe<TokenBatch>(std::exchange(last_id_, 0), restore_next, take);
  }

 private:
  using Ids = DeferredArray<std::uint32_t, std::uint32_t>;
  enum class Shape : std::uint8_t {};

  struct Recorded {
    Tokens original;  ///< Of its tokens only the number is still good.
    std::size_t references;
  };

  /// Returns the number of references to nodes.
  std::size_t add_tokens(std::span<const Token> tokens) {
    std::array<Shape, tuning::kBatch> shapes{};
    std::array<Ids::Access, tuning::kBatch> accesses;
    std::size_t count = 0;
    std::uint32_t last = last_id_;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      const Token next = tokens[at];
      const std::uint32_t has_node = node_in(next) != 0 ? 1 : 0;
      shapes[at] = static_cast<Shape>(next - ((node_in(next) - has_node) << 2));
      last += defines(next);
      accesses[count] = {node_in(next), last & -defines(next)};
      count += has_node;
    }
    shapes_.append(std::span(shapes).first(tokens.size()));
    ids_.add(std::span(accesses).first(count));
    return count - (last - std::exchange(last_id_, last));
  }

  void restore(const Recorded& recorded, Scanner<Shape>& shapes, TokenBatch& batch) {
    const std::size_t size = recorded.original.tokens.size();
    batch.room.resize(std::max(batch.room.size(), size));
    static_cast<Tokens&>(batch) = recorded.original;
    batch.tokens = std::span(batch.room).first(size);
    found_.resize(std::max(found_.size(), recorded.references + 1));
    ids_.next(std::span(found_).first(recorded.references));
    const std::uint32_t* found = found_.data();
    std::uint32_t last = last_id_;
    for (auto out = batch.tokens.begin(); out != batch.tokens.end();) {
      for (const Shape shape : shapes.next_batch(batch.tokens.end() - out)) {
        const auto next = static_cast<Token>(shape);
        const std::uint32_t refers = node_in(next) - defines(next);
        last += defines(next);
        *out++ = next + (((last & -defines(next)) + (*found & -refers) - node_in(next)) << 2);
        found += refers;
      }
    }
    last_id_ = last;
  }

  Ids ids_;
  Tape<Shape> shapes_;
  Tape<Recorded> batches_;
  std::vector<std::uint32_t> found_;
  std::uint32_t last_id_ = 0;
};

/// A walk waits for memory at each node unless all stay in the cache. So nodes are put in the order
/// of the walk if they must be, or if that costs less. Null if they are to be resident instead.
template <class Word>
std::unique_ptr<OrderedNodes<Word>> order_nodes(const LevelFile& file,
                                                std::span<const Subtree> subtrees,
                                                bool may_reside) {
  if (!may_reside) return std::make_unique<OrderedNodes<Word>>(file, subtrees);
  if (file.size() <= tuning::kCachedNodes || file.size() / file.levels() < tuning::kWidthToOrder)
    return {};
  auto nodes = std::make_unique<OrderedNodes<Word>>(file, subtrees,
                                                    tuning::kCrossingsForANode * file.size());
  return nodes->has_given_up() ? nullptr : std::move(nodes);
}

template <class Word>
void serialise_as(const LevelFile& file, std::span<const std::uint32_t> depths,
                  std::span<const Subtree> subtrees,
                  const std::function<void(const Tokens&)>& take) {
  Store& store = file.store();
  Workers workers(store.options().threads);
  const auto walk = [&]<class Nodes>(Nodes& nodes, const auto& use) {
    Serialiser<Word, Nodes> serialiser(file, depths, subtrees, nodes);
    workers.pipe<TokenBatch>(
        file.size(), [&](TokenBatch& batch) { return serialiser.fill(batch); }, use);
  };
  const auto walk_with_ids = [&](auto& nodes, auto slots) {
    std::uint32_t last_id = 0;
    slots[0] = {};
    walk(nodes, [&](const Tokens& batch) {
      give_ids(batch.tokens, slots, last_id);
      take(batch);
    });
  };

  const std::size_t bytes_for_a_node = std::min<std::size_t>(
      store.claim_all_areas() / (file.size() + 1), tuning::kMostBytesForANode);
  auto nodes = order_nodes<Word>(file, subtrees, bytes_for_a_node >= sizeof(Node<Word>));
  if (!nodes) {
    ResidentNodes<Word> resident(file);
    return walk_with_ids(resident, resident.slots());
  }
  using Id = std::array<std::uint32_t, 1>;
  if (bytes_for_a_node >= sizeof(Id)) {
    return walk_with_ids(*nodes, area_of<Id>(store.shared_area(), file.size() + 1));
  }
  Recording recording(store, file.size());
  {
    const Phase phase("numbering nodes", [&] {
      return std::to_string(recording.nodes()) + " of " + std::to_string(file.size());
    });
    walk(*nodes, [&](const Tokens& batch) { recording.add(batch); });
  }
  nodes.reset();
  recording.play(workers, take);
}

}  // namespace

void serialise(const Diagram& f, std::span<const std::uint32_t> depths,
               std::span<const Subtree> subtrees, const std::function<void(const Tokens&)>& take) {
  assert(f.size() <= detail::kLargestId);
  f.store().plan();
  f.file->needs_wide_edges() ? serialise_as<Wide>(*f.file, depths, subtrees, take)
                             : serialise_as<Narrow>(*f.file, depths, subtrees, take);
}

}  // namespace bddstream::sweep

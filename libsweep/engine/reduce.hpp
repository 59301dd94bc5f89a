#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <span>

#include "bddstream/context.hpp"
#include "libsweep/engine/trace.hpp"
#include "libsweep/engine/vectors.hpp"

namespace bddstream::sweep {

/// The result of a sweep. The diagram's root is the target of `root`.
template <Kind K>
struct Swept {
  Diagram diagram;
  typename K::Edge root;
};

/// The bottom-up phase of a sweep, which is the same for every expansion.
///
/// A level takes three steps, and in each a partition reads only what was finished in the step
/// before. It collects the results of its requests' children, and sends each pair to the partition
/// of that node. It numbers the nodes that it was sent, which makes them unique. It takes the
/// numbers of its own pairs back, and answers its arrivals.
template <Kind K>
class ReducePhase {
 public:
  using Weight = typename K::Weight;

  ReducePhase(Store& store, const K& kind, std::span<const Level> levels, Trace<Weight> trace,
              Workers& workers)
      : store_(store),
        kind_(kind),
        levels_(levels),
        trace_(std::move(trace)),
        workers_(workers),
        partitioning_(trace_.partitions.size()) {
    partitions_.reserve(partitioning_.count());
    for (unsigned at = 0; at < partitioning_.count(); ++at) {
      partitions_.emplace_back(store, partitioning_.queue(levels.size(), 0), at);
    }
    result_.file = std::make_shared<LevelFile>(store, sizeof(Node));
  }

  /// Nothing if the result has more nodes than a Word can name.
  std::optional<Swept<K>> run() && {
    std::vector<LevelIndex>& visited = trace_.visited;
    const Phase phase("sweeping up",
                      [&] { return std::to_string(visited.size()) + " levels to go"; });
    for (; !visited.empty(); visited.pop_back()) {
      if (!visit(visited.back())) return {};
    }
    supply_terminals(partitions_[0]);
    const Edge root = result_of(trace_.root, trace_.root_weight, partitions_[0]);
    assert(is_all_answered());
    result_.root = K::target(root);
    if (result_.is_constant()) return Swept<K>{Diagram::constant(store_, result_.root != 0), root};
    result_.file->tape().park();
    return Swept<K>{std::move(result_), root};
  }

 private:
  using Word = typename K::Word;
  using Edge = typename K::Edge;
  using Node = typename K::Node;
  using Pair = std::array<Edge, 2>;

  struct alignas(64) Partition {
    Partition(Store& store, std::size_t queues, unsigned number)
        : results(store, queues),
          numbering(store, number, Use::hot),
          routes(store),
          labels(store, Use::hot),
          unique(store) {}

    LevelTapes results;  ///< By queue, for the requests that this partition sent there.
    Numbering numbering;

    // Of the present level. Nodes and their targets are listed by the partition that they went to,
    // and after the last partition come those that are redundant.
    std::vector<Tape<Node>> nodes;
    std::vector<Tape<Word>> targets;
    Tape<Route> routes;  ///< Where each node went, shifted left by one; the low bit is its flag.
    AttributeTape<typename K::Label> labels;
    Tape<Node> unique;
    std::uint64_t width = 0;
    std::uint64_t first_place = 0;
  };

  bool visit(LevelIndex level) {
    throw_if_stop_requested();
    std::uint64_t requests = 0;
    for (const auto& traced : trace_.partitions) requests += traced.requests.back();
    const unsigned count = partitioning_.count();
    workers_.run(requests, count, [&](unsigned number) { collect(levels_[level], number); });
    workers_.run(requests, count, [&](unsigned number) { make_unique(number); });

    // What to add to a target from each partition. Redundant nodes have theirs already.
    std::array<Word, kMostPartitions + 1> bases;
    LevelFile& file = *result_.file;
    std::uint64_t width = 0;
    for (unsigned number = 0; number < count; ++number) {
      bases[number] = 2 * (file.first_id(file.levels()) + width);
      partitions_[number].first_place = file.size() + width;
      width += partitions_[number].width;
    }
    bases[count] = 0;
    assert(width <= requests);
    if (width > 0) {
      file.end_level(width);
      result_.levels.push_back(levels_[level]);
      if (sizeof(Word) < sizeof(Wide) && file.needs_wide_edges()) return false;
    }
    file.tape().extend(file.size() * sizeof(Node) - file.tape().bytes());
    workers_.run(requests, count, [&](unsigned number) { answer(level, number, bases.data()); });
    assert(file.tape().size() == file.size());
    return true;
  }

  /// Queue 0 is kept stocked with terminal 0, so that nothing branches on a terminal.
  static void supply_terminals(Partition& own) {
    static constexpr std::array<Edge, 2 * tuning::kBatch + 1> kTerminals{};
    RawTape& stock = own.results.open(0, sizeof(Edge));
    stock.append_bytes(kTerminals.data(), sizeof kTerminals - stock.bytes());
  }

  [[gnu::always_inline]] static Edge result_of(Arc arc, const Weight& weight, Partition& own) {
    return K::follow(own.results.template pop<Edge>(arc.queue()), arc.flag(), weight);
  }

  /// Takes the partition's requests from last to first.
  void collect([[maybe_unused]] Level level, unsigned number) {
    Partition& own = partitions_[number];
    auto& traced = trace_.partitions[number];
    own.nodes = make_tapes<Node>(store_, partitioning_.count() + 1);
    own.targets = make_tapes<Word>(store_, partitioning_.count() + 1);
    std::array<Pair, tuning::kBatch> buffer;
    for (std::uint64_t left = traced.requests.back(); left > 0;) {
      const auto arcs = traced.arcs.pop_batch(std::min<std::uint64_t>(left, buffer.size()));
      const auto pairs = std::span(buffer).first(arcs.size());
      left -= arcs.size();
      supply_terminals(own);
      for (std::size_t at = 0; at < pairs.size(); ++at) {
        const auto [low, high] = arcs[arcs.size() - 1 - at];
        pairs[at][1] = result_of(high, traced.weights.pop(), own);
        pairs[at][0] = result_of(low, traced.weights.pop(), own);
      }
      if constexpr (requires { kind_.simplify(level, pairs); }) kind_.simplify(level, pairs);
      with_vectors([&] { route(pairs, own); });
    }
    traced.requests.pop_back();
    drain(std::move(own.nodes.back()),
          [&](const Node& node) { own.targets.back().push(K::children(node)[0]); });
  }

  /// Each pair is reduced twice, which is cheap and leaves the first loop simple enough for
  /// vectors. The results are not const, since GCC would then keep them in memory.
  void route(std::span<const Pair> pairs, Partition& own) const {
    std::array<Route, tuning::kBatch> routes;
    const Partitioning partitioning = partitioning_;
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      auto reduced = K::reduce(pairs[at][0], pairs[at][1]);
      auto [low, high] = K::children(reduced.node);
      const unsigned home = partitioning.of(std::max(run_of(low), run_of(high)));
      const unsigned to = std::min(home | -unsigned{reduced.is_redundant}, partitioning.count());
      routes[at] = static_cast<Route>(to << 1 | reduced.flag);
    }
    Tape<Node>* const tapes = own.nodes.data();
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      auto reduced = K::reduce(pairs[at][0], pairs[at][1]);
      tapes[static_cast<unsigned>(routes[at]) >> 1].push(reduced.node);
      own.labels.push(reduced.label);
    }
    own.routes.append(std::span(routes).first(pairs.size()));
  }

  /// The nodes of partition 0 come first in the level. The others wait until their places are
  /// known, and their targets count from the partition's first node.
  void make_unique(unsigned number) {
    Partition& own = partitions_[number];
    std::vector<RawTape> sources;
    sources.reserve(partitions_.size());
    for (Partition& sender : partitions_) sources.push_back(std::move(sender.nodes[number]));
    RawTape& unique = number == 0 ? result_.file->tape() : own.unique;
    own.width = 0;
    own.numbering.ask(sources, FixedWidth<sizeof(Node)>(),
                      [&](const char* nodes, std::size_t count) {
                        unique.append_bytes(nodes, count * sizeof(Node));
                        own.width += count;
                      });
    Word next = 0;
    const auto count_up = [&](std::span<Word> targets) {
      for (Word& target : targets) target = 2 * next++;
    };
    own.numbering.template answer<Word>(
        partitions_.size(), count_up,
        [&](unsigned sender) -> Tape<Word>& { return partitions_[sender].targets[number]; });
  }

  void write_waiting_nodes(Partition& own) {
    std::uint64_t offset = own.first_place * sizeof(Node);
    drain_batches(std::exchange(own.unique, Tape<Node>(store_)), SIZE_MAX,
                  [&](std::span<const Node> nodes) {
                    result_.file->tape().write(
                        offset, {reinterpret_cast<const char*>(nodes.data()), nodes.size_bytes()});
                    offset += nodes.size_bytes();
                  });
  }

  /// Popping reverses the requests once more, into the order in which they were numbered.
  void answer(LevelIndex level, unsigned number, const Word* bases) {
    Partition& own = partitions_[number];
    write_waiting_nodes(own);
    const auto give = [&own, bases, targets = own.targets.data()](std::span<Edge> results) {
      for (std::size_t done = 0; done < results.size();) {
        const auto routes = own.routes.pop_batch(results.size() - done);
        for (std::size_t at = routes.size(); at-- > 0;) {
          const auto route = static_cast<unsigned>(routes[at]);
          results[done++] = K::edge_to(targets[route >> 1].pop() + bases[route >> 1],
                                       (route & 1) != 0, own.labels.pop());
        }
      }
    };
    std::vector<Tape<Edge>> replies = make_tapes<Edge>(store_, partitions_.size());
    trace_.partitions[number].numbering.template answer<Edge>(
        replies.size(), give, [&](unsigned sender) -> Tape<Edge>& { return replies[sender]; });
    assert(own.routes.empty() && own.labels.empty());
    for (unsigned sender = 0; sender < replies.size(); ++sender) {
      if (replies[sender].empty()) continue;
      replies[sender].park();
      partitions_[sender].results.put(partitioning_.queue(level, number),
                                      std::move(replies[sender]));
    }
  }

  /// Whether every result has been taken by the arc that asked for it.
  [[nodiscard]] bool is_all_answered() const {
    return std::ranges::all_of(partitions_, [&](const Partition& partition) {
      std::uint32_t queue = partitioning_.queue(levels_.size(), 0);
      while (queue > 1 && partition.results.is_empty(queue - 1)) --queue;
      return queue == 1;
    });
  }

  Store& store_;
  const K& kind_;
  std::span<const Level> levels_;
  Trace<Weight> trace_;
  Workers& workers_;
  Partitioning partitioning_;
  std::vector<Partition> partitions_;
  Diagram result_;
};

}  // namespace bddstream::sweep

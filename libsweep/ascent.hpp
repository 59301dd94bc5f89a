#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <span>

#include "bddstream/context.hpp"
#include "level_tapes.hpp"
#include "sweep.hpp"
#include "trace.hpp"
#include "vectors.hpp"

namespace bddstream::sweep {

/// The way up of a sweep, which is the same for every operation.
///
/// A level takes three steps, and in each a lane reads only what was finished in the step before.
/// It collects the results of its requests' children, and sends each pair to its lane.
/// It numbers the pairs that it was sent, which become nodes. It takes its own pairs' numbers back,
/// and answers its arrivals.
template <class Word>
class Ascent {
 public:
  Ascent(Store& store, Trace& trace, Lanes& threads, std::span<const Level> quantified)
      : store_(store),
        trace_(trace),
        threads_(threads),
        quantified_(quantified),
        lanes_{Lane(store, trace.levels.size(), 0), Lane(store, trace.levels.size(), 1)} {
    result_.rows = std::make_shared<Rows>(store, sizeof(Word) == sizeof(Wide));
  }

  /// Nothing if the result has more nodes than a Word can name.
  std::optional<Swept> run() && {
    std::vector<Trace::Stage>& stages = trace_.stages;
    const Phase phase("sweeping up",
                      [&] { return std::to_string(stages.size()) + " levels to go"; });
    for (; !stages.empty(); stages.pop_back()) {
      if (!ascend(stages.back())) return {};
    }
    supply_constants(lanes_[0]);
    result_.root = result_of(trace_.root, lanes_[0]);
    if (result_.is_constant()) return Swept{Diagram::constant(store_, result_.root != 0)};
    result_.rows->tape().park();
    return Swept{std::move(result_), lanes_[0].has_garbage || lanes_[1].has_garbage};
  }

 private:
  /// A pair goes to a lane, or here if its halves are equal and it needs no node.
  static constexpr unsigned kRedundant = kLanes;

  struct alignas(64) Lane {
    Lane(Store& store, std::size_t ranks, unsigned lane)
        : inbox(store, ranks * kLanes),
          numbering(store, lane, Use::hot),
          routes(store),
          nodes(store) {}

    LevelTapes<Word> inbox;  ///< By mailbox, the results of what this lane sent there.
    Numbering numbering;

    // Of the present level. Pairs and their edges are by where they went.
    std::vector<Tape<Node<Word>>> pairs;
    std::vector<Tape<Word>> edges;
    Tape<Route> routes;  ///< Twice where a pair went, plus its sign.
    Tape<Node<Word>> nodes;
    std::uint64_t width = 0;
    bool has_garbage = false;
  };

  bool ascend(const Trace::Stage& stage) {
    throw_if_stop_requested();
    const Level level = trace_.levels[stage.rank];
    const std::uint64_t requests = stage.requests[0] + stage.requests[1];
    const bool is_quantified = std::ranges::binary_search(quantified_, level);
    threads_.run(requests,
                 [&](unsigned lane) { collect(lane, stage.requests[lane], is_quantified); });
    threads_.run(requests, [&](unsigned lane) { make_nodes(lane); });

    Rows& rows = *result_.rows;
    const std::uint64_t first_id = rows.first_id(rows.count());
    if (const std::uint64_t width = lanes_[0].width + lanes_[1].width; width > 0) {
      rows.end_row(width);
      result_.levels.push_back(level);
      if (sizeof(Word) < sizeof(Wide) && rows.needs_wide_edges()) return false;
    }
    threads_.run(requests, [&](unsigned lane) { answer(stage.rank, lane, first_id); });
    return true;
  }

  /// Mailbox 0 is kept stocked with false, so that nothing need branch on a constant.
  static void supply_constants(Lane& lane) {
    static constexpr std::array<Word, 2 * tuning::kBatch + 1> kZeros{};
    lane.inbox[0].append(std::span(kZeros).subspan(lane.inbox[0].size()));
  }

  [[gnu::always_inline]] static Word result_of(Arc arc, Lane& lane) {
    return lane.inbox.pop(arc.mailbox()) ^ arc.sign();
  }

  /// Takes the lane's requests from last to first.
  void collect(unsigned number, std::uint64_t requests, bool is_quantified) {
    Lane& lane = lanes_[number];
    lane.pairs = make_tapes<Node<Word>>(store_, kRedundant + 1);
    lane.edges = make_tapes<Word>(store_, kRedundant + 1);
    auto& arcs = trace_.lanes[number].arcs;
    std::array<Node<Word>, tuning::kBatch> buffer;
    for (std::uint64_t left = requests; left > 0;) {
      const auto batch = arcs.pop_batch(std::min<std::uint64_t>(left, buffer.size()));
      const auto pairs = std::span(buffer).first(batch.size());
      left -= batch.size();
      supply_constants(lane);
      for (std::size_t at = 0; at < pairs.size(); ++at) {
        const auto [low, high] = batch[batch.size() - 1 - at];
        pairs[at][1] = result_of(high, lane);
        pairs[at][0] = result_of(low, lane);
      }
      if (is_quantified) quantify(pairs, lane);
      with_vectors([&] { route(pairs, lane); });
    }
    drain(std::move(lane.pairs[kRedundant]),
          [&](const Node<Word>& pair) { lane.edges[kRedundant].push(pair[0]); });
  }

  /// Replaces each pair by its OR, twice, where that is one of the two or true.
  static void quantify(std::span<Node<Word>> pairs, Lane& lane) {
    for (Node<Word>& pair : pairs) {
      const Word lower = std::min(pair[0], pair[1]);
      const Word upper = std::max(pair[0], pair[1]);
      if (lower == 0) {
        pair = {upper, upper};
      } else if (lower == 1 || (lower ^ upper) == 1) {
        lane.has_garbage |= upper > 1;
        pair = {1, 1};
      }
    }
  }

  static void route(std::span<Node<Word>> pairs, Lane& lane) {
    std::array<Route, tuning::kBatch> routes;
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      const Word sign = pairs[at][0] & 1;
      const Node<Word> node = pairs[at] = {pairs[at][0] ^ sign, pairs[at][1] ^ sign};
      routes[at] = static_cast<Route>(
          (node[0] == node[1] ? kRedundant : lane_of(run_of(std::max(node[0], node[1])))) << 1 |
          sign);
    }
    Tape<Node<Word>>* const tapes = lane.pairs.data();
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      tapes[static_cast<unsigned>(routes[at]) >> 1].push(pairs[at]);
    }
    lane.routes.append(std::span(routes).first(pairs.size()));
  }

  /// Lane 0's nodes come first in the row. Lane 1's wait, and their edges count from its own first.
  void make_nodes(unsigned number) {
    Lane& lane = lanes_[number];
    lane.width = 0;
    lane.numbering.template ask<Node<Word>>(
        {std::move(lanes_[0].pairs[number]), std::move(lanes_[1].pairs[number])},
        [&](std::span<const Node<Word>> nodes) {
          number == 0 ? append_to_row(nodes) : lane.nodes.append(nodes);
          lane.width += nodes.size();
        });
    Word next = 0;
    const auto count_up = [&](std::span<Word> edges) {
      for (Word& edge : edges) edge = 2 * next++;
    };
    lane.numbering.answer(count_up, lanes_[0].edges[number], lanes_[1].edges[number]);
  }

  void append_to_row(std::span<const Node<Word>> nodes) {
    result_.rows->tape().append_bytes(nodes.data(), nodes.size_bytes());
  }

  /// Popping turns the requests round once more, into the order in which they were numbered.
  void answer(Rank rank, unsigned number, std::uint64_t first_id) {
    Lane& lane = lanes_[number];
    if (number == 1) {
      drain_batches(std::exchange(lane.nodes, Tape<Node<Word>>(store_)), SIZE_MAX,
                    [&](std::span<const Node<Word>> nodes) { append_to_row(nodes); });
    }
    const std::array<Word, kRedundant + 1> bases{
        static_cast<Word>(2 * first_id), static_cast<Word>(2 * (first_id + lanes_[0].width))};
    Tape<Word>* const edges = lane.edges.data();
    const auto give = [&](std::span<Word> results) {
      for (std::size_t done = 0; done < results.size();) {
        const auto routes = lane.routes.pop_batch(results.size() - done);
        for (std::size_t at = routes.size(); at-- > 0;) {
          const auto route = static_cast<unsigned>(routes[at]);
          results[done++] = (edges[route >> 1].pop() + bases[route >> 1]) ^ (route & 1);
        }
      }
    };
    std::array<Tape<Word>, kLanes> replies{Tape<Word>(store_), Tape<Word>(store_)};
    trace_.lanes[number].numbering.answer(give, replies[0], replies[1]);
    for (unsigned to = 0; to < kLanes; ++to) {
      replies[to].park();
      if (!replies[to].empty())
        lanes_[to].inbox.put(Arc::mailbox(rank, number), std::move(replies[to]));
    }
  }

  Store& store_;
  Trace& trace_;
  Lanes& threads_;
  std::span<const Level> quantified_;
  std::array<Lane, kLanes> lanes_;
  Diagram result_;
};

}  // namespace bddstream::sweep

#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/context.hpp"
#include "level_tapes.hpp"
#include "range_queries.hpp"
#include "sweep.hpp"
#include "trace.hpp"
#include "vectors.hpp"

namespace bddstream::sweep {

/// The way down of a sweep, for the operation that `Policy` stands for.
template <class Policy>
class Descent {
 public:
  using Key = typename Policy::Key;
  using Word = typename Key::value_type;

  /// `trace` has its levels.
  Descent(const Policy& policy, std::span<const Operand> operands, Trace& trace, Lanes& threads)
      : lanes_{Lane(operands[0].diagram.store(), trace.levels.size()),
               Lane(operands[0].diagram.store(), trace.levels.size())},
        store_(operands[0].diagram.store()),
        trace_(trace),
        threads_(threads),
        policy_(policy) {
    for (std::size_t at = 0; at < kOperands; ++at) inputs_[at].set(operands[at], trace.levels);
    std::uint64_t largest = 0;
    for (const Operand& operand : operands) largest = std::max(largest, operand.diagram.size());
    for (std::size_t at = 0; at < kOperands; ++at) {
      deals_[at] = operands[at].diagram.size() * tuning::kMinorOperand >= largest ? ~0U : 0;
    }
  }

  void run() {
    Children root;
    for (std::size_t at = 0; at < kOperands; ++at) root.edges[at][0] = inputs_[at].diagram().root;
    send(root, 1, lanes_[0].outbox);
    trace_.root = root.arcs[0];
    Rank rank = trace_.root.mailbox() / kLanes;
    const Phase phase("sweeping down", [&] { return std::to_string(rank) + " levels to go"; });
    for (; rank > 0; --rank) descend(rank);
  }

 private:
  static constexpr std::size_t kOperands = std::tuple_size_v<Key>;

  using Column = std::array<Word, 2 * tuning::kBatch>;
  using Gather = RangeQueries<Read<Word>, Node<Word>>;

  /// The children of a batch of requests, low and high in turn. Each operand has a column of its
  /// own, so that the loops over them are fit for vectors.
  struct Children {
    std::array<Column, kOperands> edges;
    std::array<Arc, 2 * tuning::kBatch> arcs;
  };

  /// What an operand has at the present level.
  struct Row {
    std::uint32_t number;
    std::uint64_t width;  ///< 0 if it has no nodes here.
    Word first_edge;
    std::optional<bool> fixed;
    std::span<Node<Word>> nodes;  ///< Empty if they are too many to load.
    bool is_twin;                 ///< Another operand loads the same.

    /// An edge that passes the level by gets node 0, so that nothing need branch on it.
    [[nodiscard]] Word index_of(Word edge) const {
      return (edge - first_edge) >> 1 & decides(edge);
    }
    [[nodiscard]] Word decides(Word edge) const { return -static_cast<Word>(edge >= first_edge); }
  };

  struct Input {
    const Operand* operand;
    std::vector<Rank> rank_of_page;
    Row row;

    [[nodiscard]] const Diagram& diagram() const { return operand->diagram; }
    [[nodiscard]] const Rows& rows() const { return *operand->diagram.rows; }

    void set(const Operand& source, std::span<const Level> levels) {
      operand = &source;
      row.number = rows().count() - 1;
      Rank rank = 0;
      for (const std::uint32_t owner : rows().row_of_page()) {
        while (levels[rank] != diagram().levels[owner]) ++rank;
        rank_of_page.push_back(rank);
      }
    }

    void move_to(Level level) {
      while (diagram().levels[row.number] < level) --row.number;
      row.width = diagram().levels[row.number] == level ? rows().width(row.number) : 0;
      row.first_edge = 2 * rows().first_id(row.number);
      const auto found = operand->fixed.find(level);
      row.fixed = found != operand->fixed.end() ? std::optional(found->second) : std::nullopt;
    }

    void load(std::uint64_t first, std::span<Node<Word>> nodes) const {
      rows().load(rows().first_place(row.number) + first, nodes);
    }
  };

  struct alignas(64) Lane {
    Lane(Store& store, std::size_t ranks) : outbox(store, ranks * kLanes), requests(store) {}

    LevelTapes<Key> outbox;  ///< By mailbox.
    Tape<Key> requests;      ///< The distinct ones of the present level.
    std::uint64_t copies = 0;
  };

  void descend(Rank rank) {
    std::uint64_t arrivals = 0;
    for (const Lane& from : lanes_) {
      for (unsigned to = 0; to < kLanes; ++to)
        arrivals += from.outbox.size_of(Arc::mailbox(rank, to));
    }
    if (arrivals == 0) return;
    throw_if_stop_requested();
    place_rows(trace_.levels[rank]);
    threads_.run(arrivals, [&](unsigned lane) {
      number_requests(rank, lane);
      load_rows(lane);
    });
    trace_.stages.push_back({rank, {lanes_[0].requests.size(), lanes_[1].requests.size()}});
    const std::uint64_t requests = lanes_[0].requests.size() + lanes_[1].requests.size();
    threads_.run(arrivals, [&](unsigned lane) { expand(lane); });
    if (const auto& on_level = store_.options().on_level) {
      on_level(requests, lanes_[0].copies + lanes_[1].copies);
    }
  }

  /// Shares the work area among the rows that fit it.
  void place_rows(Level level) {
    std::array<std::size_t, kOperands> starts{};
    std::array<std::size_t, kOperands> widths{};
    std::size_t used = 0;
    for (std::size_t at = 0; at < kOperands; ++at) {
      Input& input = inputs_[at];
      input.move_to(level);
      std::size_t twin = 0;
      while (twin < at && !has_same_row(inputs_[twin], input)) ++twin;
      input.row.is_twin = twin < at;
      const bool fits = (used + input.row.width) * sizeof(Node<Word>) <= store_.shared_bytes();
      starts[at] = input.row.is_twin ? starts[twin] : used;
      widths[at] = input.row.is_twin ? widths[twin] : fits ? input.row.width : 0;
      used += input.row.is_twin ? 0 : widths[at];
    }
    const std::span<Node<Word>> area = area_of<Node<Word>>(store_.shared_area(), used);
    for (std::size_t at = 0; at < kOperands; ++at) {
      inputs_[at].row.nodes = area.subspan(starts[at], widths[at]);
    }
  }

  static bool has_same_row(const Input& a, const Input& b) {
    return &a.rows() == &b.rows() && a.row.number == b.row.number && a.row.width == b.row.width;
  }

  void load_rows(unsigned lane) {
    for (const Input& input : inputs_) {
      if (input.row.is_twin || input.row.nodes.empty()) continue;
      const std::size_t first = input.row.width * lane / kLanes;
      const std::size_t last = input.row.width * (lane + 1) / kLanes;
      input.load(first, input.row.nodes.subspan(first, last - first));
    }
  }

  void number_requests(Rank rank, unsigned lane) {
    const std::uint32_t mailbox = Arc::mailbox(rank, lane);
    trace_.lanes[lane].numbering.template ask<Key>(
        {lanes_[0].outbox.take(mailbox), lanes_[1].outbox.take(mailbox)},
        [&](std::span<const Key> keys) { lanes_[lane].requests.append(keys); });
  }

  void expand(unsigned lane) {
    std::array<std::optional<Gather>, kOperands> gathers;
    for (std::size_t at = 0; at < kOperands; ++at) {
      if (inputs_[at].row.nodes.size() < inputs_[at].row.width) gather(at, lane, gathers[at]);
    }
    Lane& own = lanes_[lane];
    own.copies = 0;
    Children children;
    const auto expand_batch = [&](std::span<const Key> keys) {
      with_vectors([&] {
        own.copies += count_copies(keys);
        for (std::size_t at = 0; at < kOperands; ++at)
          cofactor(keys, at, gathers[at], children.edges[at]);
        send(children, 2 * keys.size(), own.outbox);
      });
      trace_.lanes[lane].arcs.append_bytes(children.arcs.data(), 2 * keys.size() * sizeof(Arc));
      own.outbox[0].truncate(0);
    };
    drain_batches(std::exchange(own.requests, Tape<Key>(store_)), tuning::kBatch, expand_batch);
  }

  static std::uint32_t count_copies(std::span<const Key> keys) {
    std::uint32_t copies = 0;
    for (const Key& key : keys) {
      std::uint32_t open = 0;
      for (const Word edge : key) open += edge > 1 ? 1 : 0;
      copies += open == 1 ? 1 : 0;
    }
    return copies;
  }

  /// Fetches the nodes of a row that is too wide to load, in the order of the lane's requests.
  void gather(std::size_t at, unsigned lane, std::optional<Gather>& queries) {
    const Input& input = inputs_[at];
    const Tape<Key>& requests = lanes_[lane].requests;
    queries.emplace(store_, store_.lane_bytes() / sizeof(Node<Word>), input.row.width);
    for (Scanner<Key> scanner(requests, 0, requests.size()); !scanner.done();) {
      for (const Key& key : scanner.next_batch()) queries->add({input.row.index_of(key[at])});
    }
    queries->carry_out([&](Range<Read<Word>, Node<Word>> range) {
      const std::span<Node<Word>> nodes = area_of<Node<Word>>(store_.lane_area(lane), range.count);
      input.load(range.first, nodes);
      range.answer_each([&](Read<Word> read) { return nodes[read.index - range.first]; });
    });
  }

  /// Sets `halves` to the cofactors of operand `at` of each key.
  void cofactor(std::span<const Key> keys, std::size_t at, std::optional<Gather>& gathered,
                Column& halves) const {
    const Row row = inputs_[at].row;
    std::array<Word, tuning::kBatch> edges;
    std::array<Node<Word>, tuning::kBatch> nodes;
    const auto each = [count = keys.size()](auto step) {
      for (std::size_t request = 0; request < count; ++request) step(request);
    };
    each([&](std::size_t i) { edges[i] = keys[i][at]; });
    if (row.width == 0)
      return each([&](std::size_t i) { halves[2 * i] = halves[2 * i + 1] = edges[i]; });
    if (gathered) {
      gathered->next_answers(std::span(nodes).first(keys.size()));
    } else {
      each([&](std::size_t i) { nodes[i] = row.nodes[row.index_of(edges[i])]; });
    }
    if (row.fixed)
      each([&, side = *row.fixed ? 1 : 0](std::size_t i) { nodes[i][1 - side] = nodes[i][side]; });
    each([&](std::size_t i) {
      const Word decides = row.decides(edges[i]);
      const Word rest = edges[i] & (~decides | 1);
      halves[2 * i] = (nodes[i][0] & decides) ^ rest;
      halves[2 * i + 1] = (nodes[i][1] & decides) ^ rest;
    });
  }

  /// Asks for the first `count` children, and sets their arcs. Constants too are pushed, to mailbox
  /// 0, which is emptied now and then.
  void send(Children& children, std::size_t count, LevelTapes<Key>& outbox) const {
    const auto key_of = [&](std::size_t child) {
      Key key;
      for (std::size_t at = 0; at < kOperands; ++at) key[at] = children.edges[at][child];
      return key;
    };
    const Policy policy = policy_;
    const auto deals = deals_;
    for (std::size_t child = 0; child < count; ++child) {
      Key key = key_of(child);
      const auto sign = static_cast<std::uint32_t>(policy.normalise(key));
      std::uint32_t runs = 0;
      for (std::size_t at = 0; at < kOperands; ++at) {
        children.edges[at][child] = key[at];
        runs += run_of(key[at]) & deals[at];
      }
      children.arcs[child].bits = lane_of(runs) << 1 | sign;
    }
    std::array<const Rank*, kOperands> ranks;
    for (std::size_t at = 0; at < kOperands; ++at) ranks[at] = inputs_[at].rank_of_page.data();
    for (std::size_t child = 0; child < count; ++child) {
      Rank rank = 0;
      for (std::size_t at = 0; at < kOperands; ++at) {
        rank = std::max(rank, ranks[at][Rows::page_of(children.edges[at][child])]);
      }
      assert(rank != 0 || key_of(child) == Key{});
      children.arcs[child].bits |= Arc::mailbox(rank, 0) << 1;
    }
    outbox.push_each(
        count, [&](std::size_t child) { return children.arcs[child].mailbox(); }, key_of);
  }

  std::array<Lane, kLanes> lanes_;
  Store& store_;
  Trace& trace_;
  Lanes& threads_;
  std::array<Input, kOperands> inputs_{};
  Policy policy_;
  std::array<std::uint32_t, kOperands> deals_{};  // All ones if the operand has a say in the lane.
};

}  // namespace bddstream::sweep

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

namespace bddstream::sweep {

/// The way down of a sweep, for the operation that `Policy` stands for.
template <class Policy>
class Descent {
 public:
  using Key = typename Policy::Key;
  using Word = typename Key::value_type;

  /// `trace` has its levels.
  Descent(const Policy& policy, std::span<const Operand> operands, Trace& trace, Lanes& threads)
      : policy_(policy),
        store_(operands[0].diagram.store()),
        trace_(trace),
        threads_(threads),
        lanes_{Lane(store_, trace.levels.size()), Lane(store_, trace.levels.size())} {
    for (std::size_t at = 0; at < kOperands; ++at) inputs_[at].set(operands[at], trace.levels);
  }

  void run() {
    Key roots{};
    for (std::size_t at = 0; at < kOperands; ++at) roots[at] = inputs_[at].diagram().root;
    trace_.root = send(roots, lanes_[0].outbox);
    Rank rank = trace_.root.mailbox() / kLanes;
    const Phase phase("sweeping down", [&] { return std::to_string(rank) + " levels to go"; });
    for (; rank > 0; --rank) descend(rank);
  }

 private:
  static constexpr std::size_t kOperands = std::tuple_size_v<Key>;

  using Batch = std::array<Node<Word>, tuning::kBatch>;
  using Gather = RangeQueries<Read<Word>, Node<Word>>;

  /// An operand, and its row at the present level.
  struct Input {
    const Operand* operand;
    std::vector<Rank> rank_of_page;

    std::uint32_t row;
    std::uint64_t width;  ///< 0 if it has no row here.
    Word first_edge;
    std::span<Node<Word>> nodes;  ///< Empty if the row is too wide to load.
    bool is_twin;                 ///< Another operand loads the same row.
    std::optional<bool> fixed;

    [[nodiscard]] const Diagram& diagram() const { return operand->diagram; }
    [[nodiscard]] const Rows& rows() const { return *operand->diagram.rows; }

    void set(const Operand& source, std::span<const Level> levels) {
      operand = &source;
      row = rows().count() - 1;
      Rank rank = 0;
      for (const std::uint32_t owner : rows().row_of_page()) {
        while (levels[rank] != diagram().levels[owner]) ++rank;
        rank_of_page.push_back(rank);
      }
    }

    void move_to(Level level) {
      while (diagram().levels[row] < level) --row;
      width = diagram().levels[row] == level ? rows().width(row) : 0;
      first_edge = 2 * rows().first_id(row);
      const auto found = operand->fixed.find(level);
      fixed = found != operand->fixed.end() ? std::optional(found->second) : std::nullopt;
    }

    /// An edge that passes the level by gets node 0, so that nothing need branch on it.
    [[nodiscard]] Word index_of(Word edge) const {
      return (edge - first_edge) >> 1 & decides(edge);
    }
    [[nodiscard]] Word decides(Word edge) const { return -static_cast<Word>(edge >= first_edge); }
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
      input.is_twin = twin < at;
      const bool fits = (used + input.width) * sizeof(Node<Word>) <= store_.shared_bytes();
      starts[at] = input.is_twin ? starts[twin] : used;
      widths[at] = input.is_twin ? widths[twin] : fits ? input.width : 0;
      used += input.is_twin ? 0 : widths[at];
    }
    const std::span<Node<Word>> area = area_of<Node<Word>>(store_.shared_area(), used);
    for (std::size_t at = 0; at < kOperands; ++at) {
      inputs_[at].nodes = area.subspan(starts[at], widths[at]);
    }
  }

  static bool has_same_row(const Input& a, const Input& b) {
    return &a.rows() == &b.rows() && a.row == b.row && a.width == b.width;
  }

  void load_rows(unsigned lane) {
    for (const Input& input : inputs_) {
      if (input.is_twin || input.nodes.empty()) continue;
      const std::size_t first = input.width * lane / kLanes;
      const std::size_t last = input.width * (lane + 1) / kLanes;
      input.rows().load(input.rows().first_place(input.row) + first,
                        input.nodes.subspan(first, last - first));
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
      if (inputs_[at].nodes.size() < inputs_[at].width) gather(at, lane, gathers[at]);
    }
    LevelTapes<Key>& outbox = lanes_[lane].outbox;
    Tape<Key> requests = std::exchange(lanes_[lane].requests, Tape<Key>(store_));
    lanes_[lane].copies = 0;
    drain_batches(std::move(requests), tuning::kBatch, [&](std::span<const Key> keys) {
      lanes_[lane].copies += std::ranges::count_if(keys, is_copy);
      std::array<Batch, kOperands> halves;
      for (std::size_t at = 0; at < kOperands; ++at) cofactor(keys, at, gathers[at], halves[at]);
      std::array<std::array<Arc, 2>, tuning::kBatch> arcs;
      for (std::size_t request = 0; request < keys.size(); ++request) {
        const auto child = [&](std::size_t side) __attribute__((always_inline)) {
          Key key;
          for (std::size_t at = 0; at < kOperands; ++at) key[at] = halves[at][request][side];
          return send(key, outbox);
        };
        arcs[request] = {child(0), child(1)};
      }
      trace_.lanes[lane].arcs.append(std::span(arcs).first(keys.size()));
      outbox[0].truncate(0);
    });
  }

  static bool is_copy(const Key& key) {
    return std::ranges::count_if(key, [](Word edge) { return edge > 1; }) == 1;
  }

  /// Fetches the nodes of a row that is too wide to load, in the order of the lane's requests.
  void gather(std::size_t at, unsigned lane, std::optional<Gather>& queries) {
    const Input& input = inputs_[at];
    const Tape<Key>& requests = lanes_[lane].requests;
    queries.emplace(store_, store_.lane_bytes() / sizeof(Node<Word>), input.width);
    for (Scanner<Key> scanner(requests, 0, requests.size()); !scanner.done();) {
      for (const Key& key : scanner.next_batch()) queries->add({input.index_of(key[at])});
    }
    queries->carry_out([&](std::uint64_t first, std::size_t count, Tape<Read<Word>> reads,
                           Tape<Node<Word>>& answers) {
      const std::span<Node<Word>> nodes = area_of<Node<Word>>(store_.lane_area(lane), count);
      input.rows().load(input.rows().first_place(input.row) + first, nodes);
      drain(std::move(reads), [&](Read<Word> read) { answers.push(nodes[read.index - first]); });
    });
  }

  /// Sets `halves` to the cofactors of operand `at` of each key.
  void cofactor(std::span<const Key> keys, std::size_t at, std::optional<Gather>& gathered,
                Batch& halves) const {
    const Input& input = inputs_[at];
    const auto each = [&](auto half) {
      for (std::size_t request = 0; request < keys.size(); ++request) {
        halves[request] = half(keys[request][at], halves[request]);
      }
    };
    using Halves = const Node<Word>&;
    if (input.width == 0) return each([](Word edge, Halves) { return Node<Word>{edge, edge}; });
    if (gathered) {
      each([&](Word, Halves) { return gathered->next_answer(); });
    } else {
      each([&](Word edge, Halves) { return input.nodes[input.index_of(edge)]; });
    }
    const std::size_t low = input.fixed.value_or(false) ? 1 : 0;
    const std::size_t high = input.fixed.value_or(true) ? 1 : 0;
    each([&](Word edge, Halves node) {
      const Word decides = input.decides(edge);
      const Word rest = edge & (~decides | 1);
      return Node<Word>{(node[low] & decides) ^ rest, (node[high] & decides) ^ rest};
    });
  }

  /// Constants too are pushed, to mailbox 0, which is emptied now and then.
  [[gnu::always_inline]] Arc send(Key key, LevelTapes<Key>& outbox) const {
    const Word sign = policy_.normalise(key);
    Rank rank = 0;
    for (std::size_t at = 0; at < kOperands; ++at) {
      rank = std::max(rank, inputs_[at].rank_of_page[Rows::page_of(key[at])]);
    }
    assert(rank != 0 || key == Key{});
    const std::uint32_t mailbox = Arc::mailbox(rank, lane_of(key));
    outbox[mailbox].push(key);
    return {mailbox << 1 | static_cast<std::uint32_t>(sign)};
  }

  const Policy& policy_;
  Store& store_;
  Trace& trace_;
  Lanes& threads_;
  std::array<Input, kOperands> inputs_{};
  std::array<Lane, kLanes> lanes_;
};

}  // namespace bddstream::sweep

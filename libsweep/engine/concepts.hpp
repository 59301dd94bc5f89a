#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <type_traits>

#include "libsweep/storage/diagram.hpp"

// What varies from one sweep to another. sweep.hpp explains the sweep itself.
//
// An Expansion says which requests there are, a Kind says how their results become nodes, and an
// Evaluation sends values along the requests in place of building anything. The kind follows
// Adiar's policies (Sølvsten, van de Pol, Jakobsen and Thomasen, TACAS 2022). The other two follow
// TdZdd's DdSpec and DdEval (Iwashita and Minato, "Efficient top-down ZDD construction techniques
// using recursive specifications", 2013).
namespace bddstream::sweep {

/// The weight or label of a kind that has none. It takes no room on any tape.
struct Unweighted {};

/// A size in bytes: a std::size_t, or a FixedWidth if the compiler may know it.
template <class T>
concept Width = std::convertible_to<T, std::size_t>;
template <std::size_t kBytes>
using FixedWidth = std::integral_constant<std::size_t, kBytes>;

/// Keys and nodes are hashed and compared as bytes, so they must have no padding.
template <class T>
concept Hashable = std::has_unique_object_representations_v<T> && sizeof(T) % 4 == 0;

/// What it means if an edge skips a level.
enum class Skipped : std::uint8_t { is_free, is_zero };

/// A pair of results in normal form. The flag and the label are what normalising took out of the
/// node. They go on the edge that points to it.
template <class Node, class Label>
struct Reduced {
  Node node;
  bool is_redundant;  ///< No node is made, and the edge points to the node's low child.
  unsigned flag = 0;  ///< 0 or 1. A bool would keep vectors from the loop that routes nodes.
  [[no_unique_address]] Label label = {};
};

/// A kind of diagram.
///
/// A `Word` is a target: twice the ID of a node, with a low bit that is the kind's to use. Targets
/// 0 and 1 are terminals. An `Edge` is a target with all else that a parent must know, and Edge{}
/// is terminal 0. A `Weight` is what an expansion may put on an arc.
///
/// A kind may also have `simplify(Level, std::span<std::array<Edge, 2>>)`, which can replace pairs
/// of results before they are reduced. Any thread may call any of these.
template <class K>
concept Kind = Hashable<typename K::Node> &&
    requires(const typename K::Edge& edge, const typename K::Node& node, typename K::Word target,
             bool flag, const typename K::Weight& weight, const typename K::Label& label) {
  { K::kSkipped } -> std::convertible_to<Skipped>;
  { K::target(edge) } -> std::same_as<typename K::Word>;
  { K::children(node) } -> std::same_as<std::array<typename K::Word, 2>>;
  // A request's result, as seen through an arc.
  { K::follow(edge, flag, weight) } -> std::same_as<typename K::Edge>;
  { K::reduce(edge, edge) } -> std::same_as<Reduced<typename K::Node, typename K::Label>>;
  { K::edge_to(target, flag, label) } -> std::same_as<typename K::Edge>;
};

/// Where a request was sent: to a request queue, or to the terminals' queue, which is number 0.
/// The low bit is a flag for the kind. It tells which terminal is meant, and a kind with complement
/// edges also sets it on other arcs.
struct Arc {
  std::uint32_t bits;

  [[nodiscard]] std::uint32_t queue() const { return bits >> 1; }
  [[nodiscard]] bool flag() const { return (bits & 1) != 0; }
};

/// The children of a batch of requests, low and high in turn, as one partition makes them.
template <class C, class Weight>
concept ExpansionCursor = requires(C& cursor, const char* keys, std::size_t count, char* place) {
  cursor.root();  // Makes the root request child 0.
  cursor.expand(keys, count);
  { cursor.arcs() } -> std::same_as<const Arc*>;
  { cursor.weight(count) } -> std::convertible_to<Weight>;
  cursor.copy_key(count, place);
};

/// The requests of a sweep: the root's key, and the two children of a key at a level. Requests with
/// equal keys on one level are merged, and every child is below its parent.
///
/// `levels()` descends, from kConstantLevel for the terminals. `enter` is called for each level
/// that has requests, from the top down. Each partition then makes a Cursor, on its own thread.
///
/// An expansion that reads diagrams also has `load(partition)`, which runs for all partitions
/// before any cursor is made, and a cursor with `preview(scan)`: scan(visit) calls
/// visit(keys, count) for all the keys that will be expanded next.
template <class E>
concept Expansion = ExpansionCursor<typename E::Cursor, typename E::Weight> &&
    std::constructible_from<typename E::Cursor, const E&, unsigned> &&
    requires(E& expansion, LevelIndex level) {
  { expansion.levels() } -> std::convertible_to<std::span<const Level>>;
  { expansion.key_bytes(level) } -> Width;
  expansion.enter(level);
};

template <class E>
concept ReadsOperands = requires(E& expansion) {
  expansion.load(0U);
};

/// An arc, as an evaluation sees it.
template <class Weight>
struct Branch {
  Level from;  ///< 0 for the arc to the root.
  Level to;    ///< kConstantLevel for a terminal.
  bool is_high;
  bool flag;
  [[no_unique_address]] Weight weight;
};

/// Values that flow from the root to the terminals. A value on a level is an array of
/// `digits(level)` digits. Any thread may call any of these.
///
/// The order in which values are added depends on the memory and the threads. The result is the
/// same for all of them only if `add` is exact.
template <class E, class Weight>
concept Evaluation = requires(const E& evaluation, Level level, const Branch<Weight>& branch,
                              const typename E::Digit* value, typename E::Digit* out) {
  { E::kSumsTerminalZero } -> std::convertible_to<bool>;
  { evaluation.digits(level) } -> Width;
  evaluation.start(branch, out);  // Writes the value that reaches the root.
  evaluation.send(value, branch, out);
  evaluation.clear(out, level);  // Writes the sum of no values.
  evaluation.add(out, value, level);
};

}  // namespace bddstream::sweep

#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/detail/common_order.hpp"
#include "bddstream/detail/node_store.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"

namespace bddstream {
class Reader;
}

namespace bddstream::convert {

struct Root {
  std::string name;
  Edge function;
  Edge dont_care;  ///< Only a PLA makes use of it.
};

/// Some functions of the same variables, on their way from one format to another.
struct Diagram {
  /// Takes about `bytes`, and writing it takes less than reading did.
  explicit Diagram(std::size_t bytes) : memory(bytes), store(bytes / 8 * 7) {}

  /// Reads a stream to its end. Its variables are matched with those of the functions before it.
  Edge read(Reader& reader);

  /// Takes in the variables of a further input, and returns their levels here. The map is empty if
  /// they keep their own.
  detail::LevelMap widen(const Header& other, std::string_view name);

  /// Takes the roots of `other`, whose levels have to move as `moved_to` says.
  void take_reordered(Diagram& other, const detail::LevelMap& moved_to, const std::string& name);

  [[nodiscard]] Level vars() const { return header.vars.value_or(0); }

  std::size_t memory;
  detail::NodeStore store;
  Header header;  ///< With no list of levels.
  std::vector<Root> roots;
  detail::CommonOrder order;

  /// For an input whose variables are in another order. Without it, such an input is refused.
  detail::Reorder reorder;
};

/// Whether the input starts as a DDDMP file does, and not as a stream. Consumes nothing.
bool is_dddmp(Input& input);

/// Adds the roots of a DDDMP file, text or binary. Those with no name get an empty one. A
/// variable's level is its permid + 1, and its number its id + 1.
void read_dddmp(Input& input, Diagram& diagram);

/// Takes the text of a file piece by piece.
using TextSink = std::function<void(std::string_view)>;

// Only DOT can show the unknown part of a partial stream.
void write_dot(Diagram& diagram, const TextSink& out);
void write_dddmp(Diagram& diagram, const TextSink& out);
void write_blif(Diagram& diagram, const TextSink& out);

/// DIMACS with as many solutions as the first root, and a projection line for its variables.
void write_cnf(Diagram& diagram, const TextSink& out);

/// Each output is an irredundant cover where the memory allows, and otherwise its disjoint paths.
/// Returns how many were written as paths.
std::size_t write_pla(Diagram& diagram, const TextSink& out);

}  // namespace bddstream::convert

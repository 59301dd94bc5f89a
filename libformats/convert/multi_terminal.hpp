#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/spill_array.hpp"
#include "libformats/convert/diagram.hpp"

// Multi-terminal diagrams, which CUDD calls ADDs (Bahar and others, ICCAD 1993). They have the
// values in their leaves, and so may be exponentially larger than a number stream.
namespace bddstream::convert {

/// Some numbers of the same variables. Nodes count from 1, with children before parents.
class MultiTerminal {
 public:
  struct Node {
    Level level;  ///< kConstantLevel for a leaf.
    std::uint64_t low;
    std::uint64_t high;
    std::uint64_t first_leaf;  ///< The place among the values of the leaf at all zeros.
  };

  struct Root {
    std::string name;
    std::uint64_t node;
  };

  /// A leaf with no value stands for what a partial stream leaves open.
  std::uint64_t add_leaf(std::optional<mpq_class> value);
  std::uint64_t add_node(Level level, std::uint64_t low, std::uint64_t high);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  Node node(std::uint64_t id) { return nodes_.get(id); }
  [[nodiscard]] const std::optional<mpq_class>& value_of(const Node& leaf) const {
    return values_[leaf.first_leaf];
  }
  [[nodiscard]] bool is_complete() const;
  /// The levels that have nodes, ascending.
  [[nodiscard]] std::vector<Level> levels() const;

  /// The header of a number stream of any root. Throws if a value needs more than 127 bits.
  [[nodiscard]] Header stream_header() const;
  /// Drives a writer with that header through a root that is complete.
  Handle drive(std::uint64_t root, Writer& writer);

  Header header;  ///< With no list of levels.
  std::vector<Root> roots;

 private:
  SpillArray<Node> nodes_{cache_allowance() / 4};
  std::uint64_t size_ = 0;
  std::vector<std::optional<mpq_class>> values_;
  std::vector<bool> has_level_;
};

/// Reads streams whose variables have been matched, a Boolean one as 0 and 1. The result is
/// reduced. Finding its equal nodes takes memory in proportion to its size.
MultiTerminal read_multi_terminal(std::vector<Reader> streams,
                                  const std::vector<std::string>& names);

/// Whether a DDDMP file has numbers in its leaves. Consumes nothing.
bool has_numeric_leaves(Input& input);
MultiTerminal read_numeric_dddmp(Input& input);

void write_dot(MultiTerminal& diagram, const TextSink& out);
/// Throws for a value that is no decimal.
void write_dddmp(MultiTerminal& diagram, const TextSink& out);

}  // namespace bddstream::convert

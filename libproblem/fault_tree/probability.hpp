#pragma once

// What a BDD says when its variables are independent events. Inputs go by level, from 0.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bddstream/archive.hpp"
#include "bddstream/function.hpp"
#include "libformats/open_psa/read.hpp"

namespace bddstream::fault_tree {

using open_psa::Chance;

/// A function in an Archive. Its nodes are the ones after `before`.
struct StoredBdd {
  Edge root;
  std::uint64_t before = 0;
};

StoredBdd store(const Function& f, Archive& archive);

/// What is known of an event's probability. At first, nothing.
struct Range {
  Chance least{WideFloat(1.0), WideFloat()};
  Chance most{WideFloat(), WideFloat(1.0)};

  /// Keeps the better of each bound.
  void narrow(const Range& other);
};

struct Signed {
  WideFloat size;
  bool is_negative = false;
};

/// How an output depends on one event.
struct Influence {
  std::array<Chance, 2> given;  ///< The output's chance if the event is absent, and if it occurs.

  /// The rise from the first to the second. It is summed node by node, where it is not yet lost in
  /// the digits of much larger probabilities.
  Signed birnbaum;
};

// These need the deep stack.
Chance chance_of(Archive& archive, StoredBdd f, std::span<const Chance> inputs);
Range range_of(Archive& archive, StoredBdd f, std::span<const Range> inputs);
std::vector<Influence> influences_on(Archive& archive, StoredBdd f, std::span<const Chance> inputs);

/// Rough bounds for the output of a netlist of ANDs, gate by gate and without any BDD.
Range rough_range(const network::Netlist& netlist, std::vector<Range> inputs, bool is_monotone);

/// The influence on an output of what influences one of its inputs.
Influence through(const Influence& inner, const Influence& outer);

}  // namespace bddstream::fault_tree

#pragma once

#include <vector>

#include "libformats/open_psa/read.hpp"
#include "libproblem/fault_tree/modules.hpp"

namespace bddstream::fault_tree {

/// The part of a model that lies below one top event. An analysis takes time for every net of the
/// model that it is given, and a plant's model has many top events.
struct Cone {
  open_psa::Model model;     ///< It has one output, and no names.
  std::vector<Part> events;  ///< For each of its inputs, that of the whole model. They ascend.

  [[nodiscard]] network::NetId top() const { return model.netlist.outputs()[0].net; }
};

/// Visits only the nets of the cone.
Cone cone_of(const open_psa::Model& whole, network::NetId top);

}  // namespace bddstream::fault_tree

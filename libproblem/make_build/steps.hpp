#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libnetwork/network.hpp"

namespace bddstream::make_build {

/// One run of `bddstrm -e`.
struct Step {
  network::Node node = 0;           ///< The gate whose stream it makes, unless it makes a root's.
  std::optional<std::size_t> root;  ///< An index into Network::roots.
  std::string formula;              ///< Over a, b and c.
  std::vector<network::Node> operands;  ///< One to three.
};

/// The steps that lead to `roots` from the nodes below `first_unbuilt`, each after those that it
/// reads. A gate gets no step of its own if all its readers can take it into their formulas without
/// passing three operands. No root may be constant.
std::vector<Step> plan_steps(const network::Network& network, network::Node first_unbuilt,
                             std::span<const std::size_t> roots);

}  // namespace bddstream::make_build

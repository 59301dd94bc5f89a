#pragma once

#include <string>

#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "libnetwork/network.hpp"

namespace bddstream::make_build {

/// All that a job needs to know of a build: a folder's network.txt.
struct StoredNetwork {
  network::Network network;  ///< Its variables are levels.
  Header header;             ///< The variables, with their names and their numbers in the source.

  /// The header of a signal's stream. Its levels are those that feed the signal, so the header does
  /// not depend on how the stream is made: a gate's levels are the union of its fanins'. It has no
  /// numbers, so that streams of circuits that list the same inputs differently can be combined.
  [[nodiscard]] Header header_of(network::Signal signal) const;
};

std::string format_stored_network(const StoredNetwork& stored);
StoredNetwork read_stored_network(Input& input);

/// Reads no further than StoredNetwork::header.
Header read_stored_header(Input& input);

}  // namespace bddstream::make_build

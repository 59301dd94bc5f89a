#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "libproblem/folder/host.hpp"
#include "libproblem/folder/stored_network.hpp"

namespace bddstream::folder {

/// Writes a signal's stream from the circuit alone, within the memory budget: from a BDD if that
/// fits, from truth tables if the inputs are few, and otherwise part by part.
void write_signal(const StoredNetwork& design, network::Signal signal, const std::string& path,
                  const WriterOptions& options, Host& host);

/// Writes the slices of `roots` that lie in region `index`, from 0, of `count`, under the names
/// that they have in a build folder.
void write_slices(const StoredNetwork& design, std::span<const std::size_t> roots,
                  std::uint64_t index, std::uint64_t count, const WriterOptions& options,
                  Host& host);

}  // namespace bddstream::folder

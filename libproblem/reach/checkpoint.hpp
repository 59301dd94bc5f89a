#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "bddstream/output.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer_options.hpp"
#include "libproblem/reach/checkpoint_index.hpp"
#include "libproblem/reach/named_machine.hpp"
#include "libproblem/reach/state_space.hpp"

namespace bddstream::reach {

/// The states within `depth` steps of where a search began.
struct Explored {
  Function states;
  Function frontier;  ///< Those that the last step added, and perhaps earlier ones.
  std::uint64_t depth = 0;
};

/// A folder in which searches keep what they have finished. Each file is replaced in one move, and
/// only after the index lists its new checksum beside the old one. So the folder is valid whenever
/// the process is killed.
class Checkpoint {
 public:
  /// Makes the folder if need be. Throws if it is damaged or belongs to another circuit.
  Checkpoint(std::string folder, const NamedMachine& named, const WriterOptions& writing);

  void save(const std::string& name, const StateSpace& space, const Explored& explored);

  /// Nothing if no set of that name was saved. Throws if it is damaged.
  std::optional<Explored> load(const std::string& name, StateSpace& space);

  /// No step before this one can be bad.
  [[nodiscard]] std::uint64_t first_open_step() const { return index_.first_open_step; }
  void raise_first_open_step(std::uint64_t step);

 private:
  [[nodiscard]] std::string path_of(const std::string& file) const { return folder_ + '/' + file; }
  Output write_set(const std::string& file, const StateSpace& space, const Function& states,
                   std::uint64_t depth);
  std::optional<Reader> open_set(const std::string& file);
  void read_index();
  void write_index() const;

  std::string folder_;
  const NamedMachine& named_;
  WriterOptions writing_;
  CheckpointIndex index_;
  std::map<std::string, std::string> on_disk_;  // The checksums of the sets loaded or saved.
};

/// A hash of the gates, latches and reset sequence. Checkpoints store it, so it must never change.
std::string fingerprint(const Machine& machine);

}  // namespace bddstream::reach

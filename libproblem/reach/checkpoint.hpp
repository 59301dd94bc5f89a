#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "bddstream/input.hpp"
#include "bddstream/writer_options.hpp"
#include "libproblem/reach/named_machine.hpp"
#include "libproblem/reach/state_space.hpp"

namespace bddstream::reach {

/// The states within `depth` steps of where a search began.
struct Explored {
  Function states;
  Function frontier;  ///< Those that the last step added, and perhaps earlier ones.
  std::uint64_t depth = 0;
};

/// A folder in which searches keep what they have finished. Each file names its step and is
/// replaced in one move, so the folder is whole whenever the process is killed.
class Checkpoint {
 public:
  /// Makes the folder if need be. Throws if it belongs to another circuit.
  Checkpoint(std::string folder, const NamedMachine& named, const WriterOptions& writing);

  void save(const std::string& name, const StateSpace& space, const Explored& explored) const;
  std::optional<Explored> load(const std::string& name, StateSpace& space) const;

  /// No step before this one can be bad.
  [[nodiscard]] std::uint64_t first_open_step() const { return first_open_step_; }
  void raise_first_open_step(std::uint64_t step);

 private:
  [[nodiscard]] std::string path_of(const std::string& file) const { return folder_ + '/' + file; }
  void save_set(const std::string& file, const StateSpace& space, const Function& states,
                std::uint64_t depth) const;
  void read_index();
  void write_index() const;

  std::string folder_;
  const NamedMachine& named_;
  std::string fingerprint_;
  WriterOptions writing_;
  std::uint64_t first_open_step_ = 0;
};

/// Reads a folder's checkpoint.txt. There is no result if its fingerprint is not `circuit`.
std::optional<std::uint64_t> read_first_open_step(Input& index, std::string_view circuit);

/// The same for machines of the same gates and latches, and otherwise different.
std::string fingerprint(const Machine& machine);

}  // namespace bddstream::reach

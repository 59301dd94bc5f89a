#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "libproblem/reach/machine.hpp"

namespace bddstream::reach {

inline constexpr std::size_t kLongestResetSequence = 10'000;

/// How the user wants runs to begin, as the command line has it.
struct StartOptions {
  /// Each is a list, separated by commas, of NAME=VALUE and of bare values. A value is a number or
  /// x. A bare one is for all the latches that have no value otherwise.
  std::vector<std::string> values;

  /// Each is a list of INPUT=VALUE that holds for one step, or with ":N" behind it for N steps.
  std::vector<std::string> sequence;
};

/// What users may call the variables of a machine. A name may have several, one for each circuit.
class VariableNames {
 public:
  /// A name such as "q[3]" also makes the variable bit 3 of "q".
  void add(const std::string& name, Node variable);

  /// The variables of a name, each at its bit of the value. `option` and `kind` are for messages.
  [[nodiscard]] network::Cube assign(const std::string& name, std::uint64_t value,
                                     const std::string& option, const std::string& kind) const;

 private:
  struct Bit {
    Node variable;
    std::uint64_t index;
  };

  std::map<std::string, std::vector<Bit>> bits_;
};

/// Sets the reset values of a machine's latches, and its reset sequence. Throws an Error that names
/// the option if a name or a value is wrong.
void apply_start_options(const StartOptions& options, const VariableNames& latches,
                         const VariableNames& inputs, Machine& machine);

}  // namespace bddstream::reach

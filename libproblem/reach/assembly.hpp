#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "libproblem/reach/named_machine.hpp"

namespace bddstream::reach {

/// Makes one machine of one or two netlists. After add(), a caller says what unspecified next
/// values are to be, adds the properties, and finishes.
class Assembly {
 public:
  /// The circuits have `variables` together, and `spare` more are for new inputs and latches.
  Assembly(std::span<const Source> circuits, Node variables, Node spare);

  /// Takes a circuit's latches and constraints, with its node n as images[n]. Returns two signals
  /// for each output: its value, and where it is unspecified.
  std::vector<Signal> add(Source circuit, const std::vector<Signal>& images,
                          const std::string& latch_prefix);

  void add_property(const std::string& name, Signal fails);

  /// Latches of the two circuits, by their places in the order of add().
  void pair_latches(std::size_t first, std::size_t second) {
    partners_.emplace_back(first, second);
  }

  /// Each unspecified next value becomes a new input. That takes a spare variable for each.
  void choose_unspecified_freely();

  /// A latch whose next value is unspecified takes that of its partner.
  void follow_partners();

  /// Gives each latch a spare one that tells whether its value is unknown. A property then fails
  /// only where it does so whatever the unknown values are.
  void track_unknowns() { tracks_unknowns_ = true; }

  NamedMachine finish(const StartOptions& start) &&;

  network::NetworkBuilder builder;

 private:
  struct Register {
    network::Latch latch;
    Signal is_unspecified;  // Its next value.
    Signal shown;           // What its readers see, which an asynchronous control overrides.
  };

  void name_variables(const network::Netlist& netlist, const std::vector<Signal>& images,
                      const std::string& latch_prefix);
  Node new_variable(std::string name);
  void add_steps_without_edge();
  void add_unknown_flags();
  void apply(const StartOptions& start);

  Node used_variables_;
  std::vector<Register> registers_;
  std::vector<std::pair<std::size_t, std::size_t>> partners_;
  std::vector<Signal> asynchronous_controls_;
  std::vector<Signal> properties_;
  std::vector<Signal> constraints_;
  std::vector<std::pair<std::string, Node>> latch_names_;
  bool has_pulses_;
  bool tracks_unknowns_ = false;
  NamedMachine result_;
};

}  // namespace bddstream::reach

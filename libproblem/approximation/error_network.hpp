#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "libnetwork/network.hpp"
#include "libproblem/approximation/words.hpp"
#include "libproblem/equivalence/ports.hpp"

namespace bddstream::approximation {

/// The error of one word, approximate minus exact, as a function of the exact circuit's inputs.
/// This is the approximation miter of Venkatesan, Agarwal, Roy and Raghunathan's MACACO.
struct ErrorNetwork {
  /// The places of the roots. The bits of the magnitude come last, lowest first.
  enum Root : std::uint8_t { nonzero, negative, magnitude };

  network::Network network;

  [[nodiscard]] std::size_t bits() const { return network.roots.size() - magnitude; }

  /// Drops the highest bits of the magnitude for as long as they are constant 0.
  void trim();
};

/// Two combinational circuits on one set of inputs, with the gates that they share there once.
class CircuitPair {
 public:
  /// Throws if the ports differ, or if a circuit has latches or black boxes. Where each circuit has
  /// only one word, the two words may differ in name and width.
  CircuitPair(const equivalence::Side& exact, const equivalence::Side& other,
              equivalence::Matching matching);

  /// Throws if a bit of the word may be unknown.
  ErrorNetwork error_of(const Word& word, bool is_signed);

 private:
  [[nodiscard]] Word partner_of(const Word& word) const;
  [[nodiscard]] std::vector<network::Signal> bits_of(int side, const Word& word, bool is_signed,
                                                     std::size_t width) const;

  std::array<const equivalence::Side*, 2> sides_;
  network::NetworkBuilder gates_;
  std::array<std::vector<network::Signal>, 2> roots_;  // As output_network() has them.
  std::map<std::size_t, std::size_t> partners_;        // Of the exact circuit's outputs.
  std::optional<std::array<Word, 2>> sole_words_;
};

}  // namespace bddstream::approximation

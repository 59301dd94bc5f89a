#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "bddstream/line_reader.hpp"
#include "libformats/dimacs/dimacs.hpp"

namespace bddstream::dimacs {

/// What a DIMACS or OPB file says about itself: its sizes, and the variables that it shows.
class Declared {
 public:
  /// `unit` is what the file's constraints are called.
  Declared(const LineReader& lines, Cnf& cnf, std::string unit)
      : lines_(lines), cnf_(cnf), unit_(std::move(unit)) {}

  /// The sizes are on the present line.
  void set_sizes(std::uint64_t variables, std::uint64_t constraints);
  [[nodiscard]] bool has_sizes() const { return sizes_line_ != 0; }

  /// The cause of an error, for a variable beyond the declared number.
  [[nodiscard]] std::string undeclared(std::string_view variable) const;

  /// Takes a comment of the form "p show 1 2 0" or "ind 1 2 0", and says whether it was one.
  bool read_projection(std::string_view comment);
  void read_shown(std::string_view variables);

  /// Fewer constraints than declared are how a cut file shows. More cannot be, and get a notice.
  void check(std::uint64_t constraints);

 private:
  const LineReader& lines_;
  Cnf& cnf_;
  std::string unit_;
  std::uint64_t constraints_ = 0;
  std::uint64_t sizes_line_ = 0;
  std::uint64_t greatest_shown_ = 0;
  std::uint64_t greatest_shown_line_ = 0;
};

/// Whether there is nothing but digits and white space.
bool all_numbers(std::string_view text);

}  // namespace bddstream::dimacs

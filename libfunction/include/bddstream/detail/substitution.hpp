#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <vector>

#include "bddstream/function.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::detail {

/// What to do to the function of the first operand, in the order of the members.
struct SubstitutionSteps {
  /// The next operands take the places of these, all at once. Any further ones are then conjoined.
  std::vector<Level> composed = {};
  std::map<Level, bool> fixed = {};
  std::vector<Level> exists = {};
  std::vector<Level> forall = {};
  std::map<Level, Level> renamed = {};  ///< All at once.

  /// Keeps the solutions whose ones hold no other's, over all variables but the `dropped`.
  bool minimal = false;
  std::set<Level> dropped = {};

  /// Gets the header, with the number of variables, and makes it that of the result. Returns the
  /// new level of each old one, after an unused entry; 0 for those that are dropped.
  std::function<std::vector<Level>(Header&)> rearrange = {};

  /// Looks for a better order of the variables.
  bool sift = false;
};

/// The header of a function of all these operands, with no list of levels.
Header merged_header(const std::vector<Reader>& operands);

/// Restriction, quantification, composition, renaming and reordering of streams, within the memory
/// budget. Fixing variables takes one pass, and anything else is done on Functions.
class Substitution {
 public:
  /// Does all that must come before the result's header, which unless variables are only being
  /// fixed is most of the work. `table` is the result's MaxID.
  Substitution(std::vector<Reader> operands, SubstitutionSteps steps, std::uint64_t table,
               const FunctionOptions& options = {});

  [[nodiscard]] const Header& header() const { return header_; }

  /// Throws Stopped where the result depends on what a partial operand leaves open.
  Handle run(Writer& writer);

 private:
  std::vector<Bounds<Function>> read_operands(FunctionManager& manager);
  void evaluate(FunctionManager manager);
  void keep_minimal();
  void rearrange();
  void sift();
  void note_levels_of(const Reader& operand);
  void note_steps();
  void note_unused(Level level);

  std::vector<Reader> operands_;
  SubstitutionSteps steps_;
  FunctionOptions options_;
  Header header_;
  std::vector<bool> in_use_{false};  // By level: those that the result may depend on.
  Bounds<Function> result_;          // Empty if it is still to be read.
  std::vector<Level> level_of_var_;  // Empty if no variable moves.
  std::uint64_t grown_table_ = 0;    // The largest MaxID that an operand has risen to.
};

}  // namespace bddstream::detail

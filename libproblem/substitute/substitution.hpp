#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"
#include "bddstream/sbdd/bdd.hpp"
#include "bddstream/workspace.hpp"

namespace bddstream::substitute {

/// What to do to a function, in the user's words. The steps are taken in the order of the members.
struct Request {
  std::vector<std::string> composed;  ///< A variable for each operand after the first, all at once.
  std::vector<std::string> set;       ///< Lists such as "a=0,x7=1".
  std::vector<std::string> exists;    ///< Lists such as "a,x2..x5".
  std::vector<std::string> forall;
  std::optional<Input> order;  ///< See read_reordering().

  std::function<void(std::uint64_t nodes)> on_progress;  ///< See Workspace::on_progress.
};

/// Restriction, quantification, composition and reordering of a stream, within the memory budget.
/// The result has all the variables of its operands, those that it no longer depends on too.
class Substitution {
 public:
  /// Does all that must come before the result's header, which unless variables are only being set
  /// is most of the work. `table` is the result's MaxID.
  Substitution(std::vector<Reader> operands, Request request, std::uint64_t table);

  [[nodiscard]] const Header& header() const { return header_; }

  /// Throws Stopped where the result depends on what a partial operand leaves open.
  Handle run(Writer& writer);

 private:
  void resolve(const Request& request);
  void evaluate(const Request& request);
  void reorder(Input order);
  bool reorder_in_memory(const std::vector<Level>& moved_to);
  void reorder_in_workspace(const std::vector<Level>& moved_to);
  void note_levels_of(const Reader& operand);
  void drop_removed_levels();
  [[nodiscard]] bool needs_level_list() const;

  std::vector<Reader> operands_;
  std::uint64_t table_;
  Header header_;
  std::vector<Level> composed_;
  std::map<Level, bool> fixed_;
  std::vector<Level> exists_;
  std::vector<Level> forall_;
  std::vector<bool> in_use_;  // By level: those that the result may depend on.
  bool operands_list_levels_ = false;

  // The result is in the workspace, or else in the in-memory package, or else still to be read.
  std::optional<Workspace> space_;
  Edge result_;
  sbdd::Bdd reordered_;
  std::vector<Level> level_of_var_;
};

}  // namespace bddstream::substitute

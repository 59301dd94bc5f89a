#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/family.hpp"
#include "libsweep/queries/level_evaluation.hpp"
#include "perform.hpp"
#include "zdd_table.hpp"

namespace bddstream::detail {

/// Where a family lives: in the table, on levels, or both. Variable v is level v + 1 in either.
struct FamilyCell {
  explicit FamilyCell(std::shared_ptr<FamilyCore> owner);
  FamilyCell(const FamilyCell&) = delete;
  FamilyCell& operator=(const FamilyCell&) = delete;
  ~FamilyCell();

  std::shared_ptr<FamilyCore> core;
  std::list<FamilyCell*>::iterator place;
  std::optional<ZddTable::Id> id;  ///< A constant always has one.
  std::optional<sweep::Diagram> diagram;
  std::optional<mpz_class> count;
};

/// What all the families of one manager share. It decides where each lives.
class FamilyCore : public std::enable_shared_from_this<FamilyCore> {
 public:
  using Operands = std::vector<Family>;
  using Walk = std::function<ZddTable::Id(ZddTable&)>;
  using Sweep = std::function<sweep::Diagram()>;

  explicit FamilyCore(std::shared_ptr<FunctionCore> owner) : functions(std::move(owner)) {}

  static std::shared_ptr<FamilyCore> of(const FunctionManager& manager);
  /// Both throw for an empty Family.
  static FamilyCell& cell(const Family& f);
  static FamilyCore& of(const Family& f) { return *cell(f).core; }

  /// For use within a Walk of which `f` is an operand.
  static ZddTable::Id id(const Family& f) { return cell(f).id.value(); }
  /// A family that is only in the table is copied.
  static sweep::Diagram diagram(const Family& f);
  static sweep::Diagram diagram_with_room(const Family& f) {
    return with_room(of(f), [&] { return diagram(f); });
  }

  [[nodiscard]] Level items() const { return functions->memory.variables(); }
  ZddTable& table();

  /// Moves the operands into the table, however large they are, and works there.
  Family walk(const Operands& operands, const Walk& work);
  /// `work` makes a reduced diagram.
  Family swept(const Sweep& work);
  /// For an operation of one sweep. It is tried in the table first, for a fair number of steps.
  Family walk_or_sweep(const Operands& operands, const Walk& in_table, const Sweep& by_sweep);
  /// As walk(), but gives nothing if the operands or the work outgrow the table's memory.
  std::optional<Family> try_walk(const Operands& operands, const Walk& work);
  /// Whether the operands are in the table, or would fit there.
  bool fit_table(const Operands& operands);

  /// ZddTable::fold of one family, on a stack that is deep enough.
  std::uint64_t fold(ZddTable::Id f, const ZddTable::Join& join);

  /// Frees all the memory that it can, by moving families and functions on to disk.
  void make_room();

  /// The algebra's complement() is asked only for the value of the terminal with the empty set.
  template <sweep::Algebra A>
  static typename A::Value evaluate(const Family& f, A algebra) {
    const FamilyCell& home = cell(f);
    return with_room(*home.core, [&] {
      return home.diagram ? sweep::evaluate(*home.diagram, algebra)
                          : home.core->evaluate_in_table(home.id.value(), algebra);
    });
  }

  const std::shared_ptr<FunctionCore> functions;

 private:
  friend struct FamilyCell;

  /// Runs `work` on a stack that holds a recursion through all items.
  void recurse(const std::function<void()>& work) const;
  Family adopt(std::optional<ZddTable::Id> id, std::optional<sweep::Diagram> diagram);
  Family walk_for(std::uint64_t steps, const Operands& operands, const Walk& work);
  void check(const Operands& operands) const;
  ZddTable::Id copy_in(const sweep::Diagram& f);
  sweep::Diagram copy_out(ZddTable::Id f);
  void collect_garbage();

  /// A node's result in the fold is where its value starts among the words.
  template <sweep::Algebra A>
  typename A::Value evaluate_in_table(ZddTable::Id f, A& algebra) {
    SpillArray<std::uint64_t> words(2 * table().share());
    std::uint64_t end = 2;
    const auto value_at = [&](std::uint64_t at) {
      if (at <= 1) return at == 0 ? algebra.of_false() : algebra.complement(algebra.of_false());
      return sweep::unpack<A>([&] { return words.get(at++); });
    };
    const auto join = [&](Level item, std::uint64_t low, std::uint64_t high) {
      const std::uint64_t start = end;
      sweep::pack<A>(algebra.join(item, value_at(low), value_at(high)),
                     [&](std::uint64_t word) { words.set(end++, word); });
      return start;
    };
    return value_at(fold(f, join));
  }

  std::list<FamilyCell*> cells_;
  std::unique_ptr<ZddTable> table_;
  std::uint64_t live_nodes_ = 0;  // At the last collection.
};

/// Throws unless there is a finite number for each of the manager's variables.
void check_costs(const Family& f, std::span<const double> costs);

}  // namespace bddstream::detail

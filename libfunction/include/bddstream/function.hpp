#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/count.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/sbdd/manager.hpp"

namespace bddstream {

class FunctionManager;
class Reader;
class Writer;

namespace detail {
class FunctionCore;
}  // namespace detail

/// A Boolean function of any size, as a value that is cheap to copy. It lives in libsbdd while it
/// is small. When it is large, or that is quicker, it moves by itself to levels that are swept one
/// at a time, and those go to a temporary file when the memory budget runs short.
///
/// An operation may throw Stopped, or Error if the disk fails. Every Function then still holds its
/// function. One thread at a time may use the functions of one manager.
class Function {
 public:
  /// No function yet. It can be assigned, compared and tested with empty(); other uses throw.
  Function() = default;
  Function(const Function& other) noexcept;
  Function(Function&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Function& operator=(Function other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Function() {
    if (!empty()) release();
  }

  /// Takes constant time in memory. Otherwise it takes a look at each node the first time, and at
  /// most one sweep if the two are equal.
  bool operator==(const Function& other) const;
  /// The same for equal functions, wherever they live and in whatever order. The first call may
  /// visit every node.
  [[nodiscard]] std::uint64_t hash() const;

  [[nodiscard]] bool empty() const { return handle_ == nullptr; }
  [[nodiscard]] bool is_false() const;
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] bool is_constant() const { return is_false() || is_true(); }
  [[nodiscard]] FunctionManager manager() const;

  /// The top level, or kConstantLevel.
  [[nodiscard]] Level level() const;
  /// The top variable. Throws for a constant.
  [[nodiscard]] sbdd::Var var() const;
  /// The cofactors by the top variable. A constant is its own cofactor.
  [[nodiscard]] Function low() const;
  [[nodiscard]] Function high() const;

  /// Whether it is in libsbdd at present.
  [[nodiscard]] bool is_in_memory() const;
  /// Its nodes, in constant time: exactly if it is not in memory, and otherwise a rough upper
  /// bound.
  [[nodiscard]] std::uint64_t size_hint() const;
  /// The function in libsbdd, for algorithms that walk it at random; nothing if it does not fit.
  [[nodiscard]] std::optional<sbdd::Bdd> to_bdd() const;

  Function operator~() const;
  Function operator!() const { return ~*this; }
  Function operator&(const Function& other) const;
  Function operator|(const Function& other) const;
  Function operator^(const Function& other) const;
  /// This and not the other.
  Function operator-(const Function& other) const;
  Function& operator&=(const Function& other) { return *this = *this & other; }
  Function& operator|=(const Function& other) { return *this = *this | other; }
  Function& operator^=(const Function& other) { return *this = *this ^ other; }
  Function& operator-=(const Function& other) { return *this = *this - other; }

 private:
  friend class detail::FunctionCore;

  void release() noexcept;

  /// The address of a cell that all copies share, plus one for the complement.
  std::byte* handle_ = nullptr;
};

struct FunctionOptions {
  /// Every operation is a sweep, however small. Nobody should need it but to test or to measure.
  bool always_sweep = false;
  /// Threads that a sweep may use; 0 for one on each processor that the program may use. Results
  /// and counts of work do not depend on it.
  unsigned threads = 0;
  /// For the functions in memory. Past its node limit, as past the budget, they move out. Automatic
  /// sifting pauses while any function is out. Edges are always Edges::negate, with no leaves.
  sbdd::Options memory = {};
};

struct FunctionStatistics {
  std::uint64_t steps = 0;   ///< Recursive steps in memory, and requests in sweeps.
  std::uint64_t sweeps = 0;  ///< Operations that were not done in memory.
};

/// The variables of a set of functions, and their order. Copies refer to the same set, which lasts
/// until its last FunctionManager and Function are gone. The calls are those of sbdd::Manager.
class FunctionManager {
 public:
  explicit FunctionManager(std::size_t variables = 0, const FunctionOptions& options = {});

  bool operator==(const FunctionManager&) const = default;

  [[nodiscard]] std::size_t variables() const;
  sbdd::Var add_variable();

  [[nodiscard]] Function constant(bool value) const;
  [[nodiscard]] Function variable(sbdd::Var var) const;
  [[nodiscard]] Function cube(std::span<const sbdd::Literal> literals) const;
  /// `high` where `var` is true, else `low`. If `var` is above both, it takes constant time however
  /// many nodes have been made, and also past the budget.
  [[nodiscard]] Function node(sbdd::Var var, const Function& low, const Function& high) const;

  [[nodiscard]] Level level_of(sbdd::Var var) const;
  [[nodiscard]] sbdd::Var var_at(Level level) const;
  [[nodiscard]] std::vector<sbdd::Var> order() const;
  void set_order(std::span<const sbdd::Var> order);
  /// Looks for a better order, under any cap. While the functions are too large for the memory,
  /// only single variables move, and the groups of the options stay in their places.
  void sift();
  void sift(const sbdd::SiftOptions& options);
  void set_auto_sift(bool enabled);

  /// The manager of the functions in memory, to build small ones with. Leave its order and its
  /// limits to this one.
  [[nodiscard]] sbdd::Manager& in_memory() const;
  /// Takes a function of in_memory().
  [[nodiscard]] Function adopt(const sbdd::Bdd& f) const;

  /// The work done so far, and a limit past which operations throw sbdd::StepLimit.
  [[nodiscard]] std::uint64_t steps() const;
  void set_step_limit(std::uint64_t total);

  [[nodiscard]] FunctionStatistics statistics() const;

 private:
  friend class detail::FunctionCore;

  explicit FunctionManager(std::shared_ptr<detail::FunctionCore> core) : core_(std::move(core)) {}

  std::shared_ptr<detail::FunctionCore> core_;
};

Function ite(const Function& condition, const Function& then, const Function& otherwise);
/// Any function of three operands in one pass: bit a + 2b + 4c of `table` is its value.
Function apply(std::uint8_t table, const Function& a, const Function& b, const Function& c);

/// `f` with variables fixed. Throws if a variable is given both values.
Function restrict(const Function& f, std::span<const sbdd::Literal> fixed);
Function restrict(const Function& f, sbdd::Var var, bool value);

Function exists(const Function& f, std::span<const sbdd::Var> vars);
Function forall(const Function& f, std::span<const sbdd::Var> vars);
/// exists(f & g, vars), without building f & g.
Function and_exists(const Function& f, const Function& g, std::span<const sbdd::Var> vars);

/// `f` with `g` in the place of `var`.
Function compose(const Function& f, sbdd::Var var, const Function& g);
/// `f` with each variable v replaced by functions[v], all at once. Variables past the end, and
/// those whose entry is empty, stay.
Function compose(const Function& f, std::span<const Function> functions);
/// `f` with each variable v replaced by vars[v], all at once. Variables past the end stay. It is
/// quickest if the support keeps its order.
Function rename(const Function& f, std::span<const sbdd::Var> vars);

/// The solutions of `f`, over all the manager's variables, whose set of ones holds no other's.
Function minimal(const Function& f);

/// The variables that `f` depends on, from the top level down.
std::vector<sbdd::Var> support(const Function& f);
/// The same as levels, ascending: what Header::levels wants.
std::vector<Level> support_levels(const Function& f);
/// How many assignments to all the manager's variables satisfy `f`.
mpz_class count(const Function& f);
/// The first path to true, low branches first, from the top down. Other variables are free.
std::optional<std::vector<sbdd::Literal>> satisfy(const Function& f);
/// The value of `f` where each variable v is values[v].
bool evaluate(const Function& f, const std::vector<bool>& values);
/// Decision nodes, with complement edges.
std::uint64_t node_count(const Function& f);

/// Writes `f` as the whole body of a stream, each variable at its present level, and ends the
/// stream. With `levels`, variable v is at levels[v]; those of the support must keep their order.
void write(const Function& f, Writer& writer, std::span<const Level> levels = {});
/// The same without ending the stream, for write_stream(). If the writer has been driven part of
/// the way through the same function, it carries on from there.
Handle drive(const Function& f, Writer& writer, std::span<const Level> levels = {});
/// Drives `writer` as far as the two bounds agree, and there throws Stopped.
Handle drive(const Bounds<Function>& f, Writer& writer, std::span<const Level> levels = {});

/// Lets `walk` drive `writer`. If that may grow and comes to repeat itself, the walk is unwound,
/// and `finish` must drive() the same function as a Function.
Handle drive_or_sweep(Writer& writer, const std::function<Handle()>& walk,
                      const std::function<Handle()>& finish);

/// Reads a stream to its end. Level l becomes variable l - 1, and the manager gains the variables
/// that it lacks; or with `vars`, it becomes vars[l - 1]. A partial stream throws Stopped.
Function read(FunctionManager& manager, Reader& reader, std::span<const sbdd::Var> vars = {});
/// The same for a stream that may be partial: false and true where it leaves the function open.
Bounds<Function> read_bounds(FunctionManager& manager, Reader& reader,
                             std::span<const sbdd::Var> vars = {});

/// `f` as a stream over all the manager's levels, for the queries of count.hpp and solutions.hpp.
Reader open_stream(const Function& f);

}  // namespace bddstream

template <>
struct std::hash<bddstream::Function> {
  std::size_t operator()(const bddstream::Function& f) const { return f.hash(); }
};

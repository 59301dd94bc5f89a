#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bddstream/header.hpp"

namespace bddstream::sbdd {

class Core;
class Manager;

/// A variable, numbered from 0. It keeps its number when its Level, which counts from 1, changes.
using Var = std::uint32_t;

struct Literal {
  Var var = 0;
  bool value = true;
  bool operator==(const Literal&) const = default;
};

/// A Boolean function, as a value: cheap to copy, compare and hash. It keeps its nodes and its
/// manager alive, and stays valid and hashes the same when variables are reordered.
///
/// Any operation may throw std::bad_alloc (NodeLimit and OverBudget among them), StepLimit or
/// Stopped. Every Bdd then still holds its function, and the manager can be used further.
class Bdd {
 public:
  /// No function yet. It can be assigned, compared and tested with empty(); other uses throw.
  Bdd() = default;
  Bdd(const Bdd& other) noexcept;
  Bdd(Bdd&& other) noexcept
      : core_(std::exchange(other.core_, nullptr)), root_(std::exchange(other.root_, 0)) {}
  Bdd& operator=(Bdd other) noexcept {
    std::swap(core_, other.core_);
    std::swap(root_, other.root_);
    return *this;
  }
  ~Bdd();

  bool operator==(const Bdd&) const = default;
  [[nodiscard]] bool empty() const { return core_ == nullptr; }
  [[nodiscard]] bool is_false() const { return !empty() && root_ == 0; }
  [[nodiscard]] bool is_true() const { return root_ == 1; }
  [[nodiscard]] bool is_constant() const { return is_false() || is_true(); }
  [[nodiscard]] Manager manager() const;

  /// A small number that no other function of the manager has while this one is held.
  [[nodiscard]] std::uint32_t id() const { return root_; }

  /// The top level, or kConstantLevel.
  [[nodiscard]] Level level() const;
  /// The top variable. Throws for a constant.
  [[nodiscard]] Var var() const;
  /// The cofactors by the top variable. A constant is its own cofactor.
  [[nodiscard]] Bdd low() const;
  [[nodiscard]] Bdd high() const;

  Bdd operator~() const;
  Bdd operator!() const { return ~*this; }
  Bdd operator&(const Bdd& other) const;
  Bdd operator|(const Bdd& other) const;
  Bdd operator^(const Bdd& other) const;
  /// This and not the other.
  Bdd operator-(const Bdd& other) const;
  Bdd& operator&=(const Bdd& other) { return *this = *this & other; }
  Bdd& operator|=(const Bdd& other) { return *this = *this | other; }
  Bdd& operator^=(const Bdd& other) { return *this = *this ^ other; }
  Bdd& operator-=(const Bdd& other) { return *this = *this - other; }

 private:
  friend class Core;
  Bdd(Core* core, std::uint32_t root) noexcept;

  Core* core_ = nullptr;
  std::uint32_t root_ = 0;
};

Bdd ite(const Bdd& condition, const Bdd& then, const Bdd& otherwise);

/// `f` with variables fixed. Throws if a variable is given both values.
Bdd restrict(const Bdd& f, std::span<const Literal> fixed);
Bdd restrict(const Bdd& f, Var var, bool value);

/// A function that agrees with `f` wherever `care` is true, has no other variables, and is usually
/// smaller (Coudert and Madre's restrict).
Bdd simplify(const Bdd& f, const Bdd& care);

Bdd exists(const Bdd& f, std::span<const Var> vars);
Bdd forall(const Bdd& f, std::span<const Var> vars);

/// exists(f & g, vars), without building f & g.
Bdd and_exists(const Bdd& f, const Bdd& g, std::span<const Var> vars);

/// `f` with `g` in the place of `var`.
Bdd compose(const Bdd& f, Var var, const Bdd& g);

/// `f` with each variable v replaced by functions[v], all at once. Variables past the end, and
/// those whose entry is empty, stay.
Bdd compose(const Bdd& f, std::span<const Bdd> functions);

/// The variables that `f` depends on, from the top level down.
std::vector<Var> support(const Bdd& f);

/// How many assignments to all the manager's variables satisfy `f`.
mpz_class count(const Bdd& f);

/// The first path to true, low branches first, from the top down. Other variables are free.
std::optional<std::vector<Literal>> satisfy(const Bdd& f);

/// The value of `f` where each variable v is values[v].
bool evaluate(const Bdd& f, const std::vector<bool>& values);

/// Decision nodes as stored, shared ones counted once. Empty entries are passed over.
std::size_t node_count(std::span<const Bdd> roots);
std::size_t node_count(const Bdd& f);

}  // namespace bddstream::sbdd

template <>
struct std::hash<bddstream::sbdd::Bdd> {
  std::size_t operator()(const bddstream::sbdd::Bdd& f) const noexcept { return f.id(); }
};

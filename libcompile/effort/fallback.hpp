#pragma once

// The one way to go from one method to the next. A method ends with a result, or falls short as too
// large or too long. It may say so by returning an Outcome, or by letting the libraries throw.
// Work is counted and never timed, so the same method wins on every run and every machine.

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "bddstream/sbdd/manager.hpp"

namespace bddstream::effort {

/// Work is counted in steps. One is a recursive step of an operation in memory, or whatever else
/// takes about as long: a tenth of a microsecond.
using Steps = std::uint64_t;
inline constexpr Steps kNoStepLimit = UINT64_MAX;

/// So many times as many, or no limit.
Steps scaled(Steps steps, double factor);

enum class Shortfall : std::uint8_t {
  too_large,  ///< Over the memory budget or a node limit. More effort would not help.
  too_long,   ///< Over its limit on steps.
};

/// For a method that counts its own steps, and is deep in calls when they run out.
class TooLong : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "over the limit on work"; }
};

/// Why a method gave no result.
struct Failure {
  Shortfall shortfall = Shortfall::too_large;
  std::exception_ptr cause = nullptr;  ///< If it threw.

  /// Throws the cause, or else OverBudget or TooLong.
  [[noreturn]] void raise() const;
};

/// A result, or why there is none. Outcome<> is for a method that only has an effect.
template <class T = std::monostate>
class [[nodiscard]] Outcome {
 public:
  using Result = T;

  Outcome() = default;
  Outcome(T result) : state_(std::in_place_index<0>, std::move(result)) {}
  Outcome(Failure failure) : state_(std::in_place_index<1>, std::move(failure)) {}
  Outcome(Shortfall shortfall) : Outcome(Failure{shortfall}) {}

  explicit operator bool() const { return state_.index() == 0; }
  [[nodiscard]] const Failure& failure() const { return std::get<1>(state_); }
  [[nodiscard]] bool is(Shortfall shortfall) const {
    return !*this && failure().shortfall == shortfall;
  }

  /// The result. If there is none, the failure is raised.
  T& operator*() & {
    if (!*this) failure().raise();
    return std::get<0>(state_);
  }
  T operator*() && { return std::move(**this); }
  T* operator->() { return &**this; }

 private:
  std::variant<T, Failure> state_;
};

namespace detail {

template <class T>
struct OutcomeFor : std::type_identity<Outcome<T>> {};
template <class T>
struct OutcomeFor<Outcome<T>> : std::type_identity<Outcome<T>> {};
template <>
struct OutcomeFor<void> : std::type_identity<Outcome<>> {};

/// Only for a catch block. Throws the current exception on unless it is a shortfall.
Failure current_failure();

}  // namespace detail

/// Runs a method that returns a result, an Outcome or nothing. Stopped and Error pass through.
template <class Method>
auto attempt(Method&& method) -> typename detail::OutcomeFor<decltype(method())>::type {
  try {
    if constexpr (std::is_void_v<decltype(method())>) {
      method();
      return {};
    } else {
      return method();
    }
  } catch (const std::exception&) {
    return detail::current_failure();
  }
}

/// The result of the first method that does not fall short. The last one's shortfall is thrown.
template <class Method, class... Others>
auto fall_back(Method&& method, Others&&... others) {
  if constexpr (sizeof...(others) == 0) {
    return *attempt(method);
  } else {
    if (auto outcome = attempt(method)) return *std::move(outcome);
    return fall_back(others...);
  }
}

/// How a portfolio deals out effort.
struct Schedule {
  Steps first = 100'000;      ///< What a candidate of weight 1 may take in the first round.
  double growth = 4;          ///< From one round to the next.
  Steps most = kNoStepLimit;  ///< The same in the last round.
};

/// Gives each candidate a turn in each round, in order, with its weight times the round's steps,
/// until one ends. One that is too large gets no more turns, and the last one left gets the last
/// round's steps at once. It is too long if the rounds run out, and too large if the candidates do.
Outcome<> take_turns(std::span<const double> weights, const Schedule& schedule,
                     const std::function<Outcome<>(std::size_t candidate, Steps)>& turn);

/// Methods for one problem, of which it is not known beforehand which will end. The work in all is
/// within a constant factor of what the best one needs.
template <class T = std::monostate>
class Portfolio {
 public:
  /// `method` may take that many steps in this call. It may start afresh each time, or go on from
  /// where it was; one that keeps its state should free it when it is too large.
  void add(std::function<Outcome<T>(Steps)> method, double weight = 1) {
    methods_.push_back(std::move(method));
    weights_.push_back(weight);
  }

  Outcome<T> run(const Schedule& schedule = {}) {
    Outcome<T> last = Shortfall::too_large;
    const Outcome<> end = take_turns(weights_, schedule, [&](std::size_t candidate, Steps steps) {
      last = methods_[candidate](steps);
      return last ? Outcome<>() : last.failure();
    });
    return end ? std::move(last) : end.failure();
  }

 private:
  std::vector<std::function<Outcome<T>(Steps)>> methods_;
  std::vector<double> weights_;
};

/// Holds a manager to some more steps and to a number of nodes, for as long as this lives.
class ManagerLimits {
 public:
  ManagerLimits(sbdd::Manager manager, Steps steps, std::size_t nodes = sbdd::kNoNodeLimit);
  ManagerLimits(const ManagerLimits&) = delete;
  ManagerLimits& operator=(const ManagerLimits&) = delete;
  ~ManagerLimits();

 private:
  sbdd::Manager manager_;
  bool limits_steps_;
  std::size_t nodes_before_;
};

}  // namespace bddstream::effort

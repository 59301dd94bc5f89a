#pragma once

// What all the calls from Python have in common.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <functional>
#include <map>
#include <memory>

#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/brief_work.hpp"
#include "bddstream/detail/stall.hpp"
#include "bddstream/family.hpp"
#include "bddstream/number.hpp"
#include "interruptible.hpp"
#include "session.hpp"
#include "slim_type.hpp"

namespace py = pybind11;

namespace bddstream::python {

using sbdd::Var;
using Shared = std::shared_ptr<Session>;
using Vars = std::vector<Var>;
using Values = std::map<Var, bool>;
using Numbers = std::map<Var, std::array<std::string, 2>>;

/// Runs `work` as the only user of the session, while other Python threads go on. If a handler of
/// SIGINT raises nothing, the work starts again.
template <class Work>
auto run(Session& session, Work work) {
  if (session.calling_back == std::this_thread::get_id()) {
    throw std::runtime_error("the step of a machine must not use the BDD that is being built");
  }
  while (true) {
    std::vector<std::any> dropped = std::exchange(session.dropped, {});
    try {
      const py::gil_scoped_release released;
      const std::lock_guard lock(session.mutex);
      const Context::Scope scope(session.context);
      const Interruptible interruptible(session.context);
      dropped.clear();
      return work();
    } catch (const Stopped& stop) {
      if (stop.reason() != StopReason::interrupt) throw;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    } catch (const detail::StalledReader&) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      throw;
    }
  }
}

/// For operations on Functions. Most of them take less time than releasing the interpreter and
/// catching signals do, so each is first tried without either.
template <class Work>
auto run_operation(Session& session, Work work) {
  if (const std::unique_lock lock(session.mutex, std::try_to_lock);
      lock && session.dropped.empty()) {
    const Context::Scope scope(session.context);
    session.context.request_stop(StopReason::none);
    std::optional<decltype(work())> result;
    const bool is_done = detail::try_briefly(session.manager, [&] { result.emplace(work()); });
    if (is_done && result) return std::move(*result);
  }
  return run(session, work);
}

/// For streams, whose walks recurse through every level.
template <class Work>
auto run_deep(Session& session, Work work) {
  return run(session, [&] {
    std::optional<decltype(work())> result;
    run_on_deep_stack([&] { result.emplace(work()); });
    return std::move(*result);
  });
}

/// A value of a session, which Python may drop at any time and on any thread.
template <class Value>
struct Held {
  Held(Shared owner, Value value) : session(std::move(owner)), f(std::move(value)) {}
  Held(Held&&) noexcept = default;
  ~Held() {
    if (!session) return;
    const std::unique_lock lock(session->mutex, std::try_to_lock);
    if (!lock) session->dropped.emplace_back(std::move(f));
    f = {};
  }

  Shared session;
  Value f;
};

using Node = Held<Function>;

template <class T, class... Others>
concept OneOf = (std::is_same_v<T, Others> || ...);

/// What Python has in the place of a T.
template <class T>
using InPython =
    std::conditional_t<OneOf<T, Function, Number, Family, SetSequence, std::optional<SetIndex>>,
                       Held<T>, T>;

/// What an argument of one of `own`'s methods stands for.
template <class Own, class Other>
const Other& beside(const Held<Own>& /*own*/, const Other& other) {
  return other;
}

template <class Own, class Other>
const Other& beside(const Held<Own>& own, const Held<Other>& other) {
  if (own.session != other.session) throw py::value_error("the functions belong to different BDDs");
  return other.f;
}

template <class Work>
Held<std::invoke_result_t<Work>> make(const Shared& session, Work work) {
  return {session, run(*session, work)};
}

enum class Size { any, often_small };

/// `work` as a method of its first parameter.
template <Size kSize = Size::any, class Result, class Own, class... Arguments>
auto method(Result (*work)(const Own&, Arguments...)) {
  return [work](const Held<Own>& u, const InPython<std::decay_t<Arguments>>&... arguments) {
    const auto call = std::bind_front(work, std::cref(u.f), std::cref(beside(u, arguments))...);
    Result result = kSize == Size::any ? run(*u.session, call) : run_operation(*u.session, call);
    if constexpr (std::is_same_v<InPython<Result>, Result>) {
      return result;
    } else {
      return Held<Result>(u.session, std::move(result));
    }
  };
}

/// The same for a lambda without captures.
template <Size kSize = Size::any, class Lambda>
auto method(Lambda work) {
  return method<kSize>(+work);
}

inline void write_file(Session& session, const std::string& path,
                       const std::function<void(Output&)>& write) {
  run_deep(session, [&] {
    Output output = Output::create(path);
    write(output);
    output.commit();
    return true;
  });
}

inline std::vector<sbdd::Literal> literals(const Values& values) {
  std::vector<sbdd::Literal> result;
  for (const auto& [var, value] : values) result.push_back({var, value});
  return result;
}

void bind_numbers(py::module_& module);
void bind_families(py::module_& module);

}  // namespace bddstream::python

template <>
struct pybind11::detail::type_caster<bddstream::python::Node>
    : bddstream::python::SlimType<bddstream::python::Node>::Caster {
  static constexpr auto name = const_name("Node");  // NOLINT(readability-identifier-naming)
};

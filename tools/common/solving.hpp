#pragma once

// What bddexpr and bddcnf share. It is all inline, so that no other command links the engine.

#include <string>
#include <utility>

#include "bddstream/text.hpp"
#include "bddstream/writer_options.hpp"
#include "libproblem/constraints/solve/solver.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

inline constexpr Option kMethodOption{
    "method", "auto|search|memory|sweep",
    "search, build in memory, or build level by level (default: chosen automatically)"};
inline constexpr Option kSliceOption{"slice", "I/N",
                                     "write only the I-th of N parts of equal work; see bddjoin"};

inline solve::Method method_of(const Invocation& invocation) {
  const std::string method = invocation.text("method").value_or("auto");
  if (method == "auto") return solve::Method::automatic;
  if (method == "search") return solve::Method::search;
  if (method == "memory") return solve::Method::memory;
  if (method == "sweep") return solve::Method::sweep;
  throw UsageError("--method takes auto, search, memory or sweep, not " + quote(method));
}

inline solve::PlanOptions plan_options(const Invocation& invocation) {
  return {.method = method_of(invocation),
          .for_slices = invocation.has("slice"),
          .threads = invocation.jobs(0),
          .size_limit = invocation.writer_options().size_limit};
}

inline std::optional<Slice> slice_of(const Invocation& invocation) {
  const auto text = invocation.text("slice");
  if (!text) return std::nullopt;
  const std::size_t slash = text->find('/');
  const auto index = parse_unsigned(text->substr(0, slash));
  const auto count = parse_unsigned(slash == std::string::npos ? "" : text->substr(slash + 1));
  if (!index || !count || *index < 1 || *index > *count || *count > solve::kMostSlices) {
    throw UsageError("--slice takes I/N with 1 <= I <= N <= " + std::to_string(solve::kMostSlices) +
                     ", not " + quote(*text));
  }
  return Slice{*index, *count, ""};
}

inline int solve(Invocation& invocation, solve::Task task, const std::optional<Slice>& slice) {
  invocation.detail(task.plan.summary);
  solve::Solver solver(std::move(task));
  if (slice) solver.keep_slice(slice->index, slice->count);
  return invocation.write_stream(solver.header(), [&](Writer& writer) {
    return solver.write(writer, invocation.writer_options().table, invocation.jobs());
  });
}

}  // namespace bddstream::tools

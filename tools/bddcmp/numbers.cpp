#include "numbers.hpp"

#include <array>

#include "bddstream/detail/exact.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {

int compare_numbers(Invocation& call, std::vector<Reader> pair, Notation notation) {
  FunctionManager manager(0, function_options(call));
  const std::array names{pair[0].name(), pair[1].name()};
  auto first = detail::NumberStream::read(manager, std::move(pair[0]));
  const auto second = detail::NumberStream::read(manager, std::move(pair[1]));
  const PartialNumber& a = first.number;
  const PartialNumber& b = second.number;

  // What a stream knows comes first in its order, so a difference in there is the first of all.
  const auto values = first_nonzero(a.value - b.value);
  if (!values || !evaluate(a.known & b.known, *values)) {
    if (a.stopped == StopReason::none && b.stopped == StopReason::none) return kExitDone;
    throw Stopped(StopReason::partial_input);
  }
  std::string cube;
  for (const bool value : *values) cube += value ? '1' : '0';
  merge_header(first.variables, second.variables, names[1]);
  call.output().write(AssignmentFormat(std::move(first.variables), notation)(cube));
  call.output().write("\n");
  call.output().flush();
  call.detail("there " + names[0] + " is " + detail::exact_text(evaluate(a.value, *values)) +
              " and " + names[1] + " is " + detail::exact_text(evaluate(b.value, *values)));
  return kExitNo;
}

}  // namespace bddstream::tools

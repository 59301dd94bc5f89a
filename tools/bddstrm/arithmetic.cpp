#include "arithmetic.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "tools/common/numbers.hpp"

namespace bddstream::tools {
namespace {

/// In the order of Relation.
constexpr std::array<std::string_view, 6> kRelations{"lt", "le", "eq", "ne", "ge", "gt"};
constexpr std::array<std::string_view, 4> kAssociative{"add", "mul", "min", "max"};

std::optional<Relation> relation_called(std::string_view name) {
  const auto* const found = std::ranges::find(kRelations, name);
  if (found == kRelations.end()) return {};
  return static_cast<Relation>(found - kRelations.begin());
}

int write_sum(Invocation& call, std::vector<Reader> operands, bool subtracts) {
  std::vector<int> signs(operands.size(), 1);
  if (subtracts) signs.back() = -1;
  detail::StreamSum total(std::move(operands), std::move(signs), function_options(call));
  return call.write_stream(total.header(), [&](Writer& writer) { return total.run(writer); });
}

Number combine_all(std::string_view operation, std::span<Number> operands) {
  const auto take = [](Number& operand) { return std::move(operand); };
  return detail::fold_balanced(operands, take, [&](const Number& a, const Number& b) {
    return operation == "mul" ? a * b : operation == "min" ? min(a, b) : max(a, b);
  });
}

int write_comparison(Invocation& call, const Function& holds, detail::NumberStream rest) {
  const PartialNumber& where = rest.number;
  const Bounds<Function> bounds{holds & where.known, holds | ~where.known, 0, where.stopped};
  Header header = std::move(rest.variables);
  header.levels.emplace();
  std::ranges::set_union(support_levels(bounds.lower), support_levels(bounds.upper),
                         std::back_inserter(*header.levels));
  detail::drop_needless_list(header);
  return call.write_stream(header, [&](Writer& writer) { return drive(bounds, writer); });
}

}  // namespace

bool is_arithmetic(std::string_view operation, std::size_t operands) {
  if (operation != "sub" && !relation_called(operation)) {
    return std::ranges::count(kAssociative, operation) > 0;
  }
  if (operands == 2) return true;
  throw UsageError(std::string(operation) + " takes 2 files, not " + std::to_string(operands));
}

bool is_comparison(std::string_view operation) {
  return relation_called(operation).has_value();
}

int run_arithmetic(Invocation& call, std::string_view operation, std::vector<Reader> operands) {
  if (operation == "add" || operation == "sub" || operation == "copy") {
    return write_sum(call, std::move(operands), operation == "sub");
  }
  FunctionManager manager(0, function_options(call));
  detail::NumberStream result{{{}, manager.constant(true)}, {}};
  std::vector<Number> values;
  for (Reader& operand : operands) {
    const std::string name = operand.name();
    const auto stream = detail::NumberStream::read(manager, std::move(operand));
    merge_header(result.variables, stream.variables, name);
    result.number.known &= stream.number.known;
    if (stream.number.stopped != StopReason::none) result.number.stopped = stream.number.stopped;
    values.push_back(stream.number.value);
  }
  // The result may not depend on the deepest level, which still counts.
  result.variables.vars = manager.variables();
  if (!detail::has_unknown_vars(result.variables)) call.expect_variables(manager.variables());
  if (const auto relation = relation_called(operation)) {
    const Function holds = compare(values[0], *relation, values[1]);
    values.clear();
    return write_comparison(call, holds, std::move(result));
  }
  result.number.value = combine_all(operation, values);
  return write_numbers(call, result);
}

}  // namespace bddstream::tools

#include "align.hpp"

#include <algorithm>
#include <utility>

#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/substitution.hpp"
#include "bddstream/writer.hpp"
#include "libformats/order_file/order_file.hpp"
#include "tools/common/sweeping.hpp"

namespace bddstream::tools {
namespace {

bool agrees(const Reader& operand, const Header& model) {
  const Header& own = operand.header();
  if (!own.vars && own.names.empty() && own.numbers.empty()) return model.numbers.empty();
  const order_file::Reordering wanted = order_file::match_order(model, operand.name(), own);
  for (Level level = 1; level < wanted.moved_to.size(); ++level) {
    if (wanted.moved_to[level] != level) return false;
  }
  return std::ranges::includes(wanted.header.numbers, own.numbers);
}

Input reordered(Invocation& call, Reader operand, const Header& model) {
  const std::string name = operand.name();
  const auto rearrange = [&](Header& header) {
    order_file::Reordering reordering = order_file::match_order(model, name, header);
    reordering.header.comments = std::move(header.comments);
    header = std::move(reordering.header);
    return std::move(reordering.moved_to);
  };
  WriterOptions options;
  options.binary = true;
  options.may_grow = true;
  if (const auto cap = call.memory_cap()) options.table = table_for_memory(*cap);
  std::vector<Reader> alone;
  alone.push_back(std::move(operand));
  detail::Substitution copy(std::move(alone), {.rearrange = rearrange}, options.table,
                            function_options(call));
  const detail::Spool stream(name, [&](Output& output) {
    write_stream(output, copy.header(), options, [&](Writer& writer) { return copy.run(writer); });
  });
  return stream.open();
}

}  // namespace

void align(Invocation& call, std::vector<Reader>& operands) {
  Header model;
  for (Reader& operand : operands) {
    if (&operand != &operands.front() && !agrees(operand, model)) {
      operand = call.open_stream(reordered(call, std::move(operand), model));
    }
    merge_header(model, operand.header(), operand.name());
  }
}

}  // namespace bddstream::tools

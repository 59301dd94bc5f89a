#include "session.hpp"

#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/temp_file.hpp"
#include "bddstream/variables.hpp"
#include "bddstream/writer.hpp"

namespace bddstream::python {
namespace {

/// Only the large arrays are charged to the budget here, since the heap is Python's. This leaves
/// room in the cap for the rest, and for the library's own code.
std::size_t budget_within(std::uint64_t cap) {
  constexpr std::uint64_t kLeastCap = 8 << 20;
  if (cap < kLeastCap)
    throw std::invalid_argument("memory must be at least " + format_size(kLeastCap));
  return cap - share::kLastRoom.of(cap) - kLeastCap / 2;
}

Context context_with(const Limits& limits) {
  Context context;
  const Context::Scope scope(context);
  try {
    limits.memory ? budget::set_limit(budget_within(parse_size(*limits.memory)))
                  : budget::set_default();
    if (limits.disk) set_disk_limit(parse_size(*limits.disk));
  } catch (const Error& error) {
    throw std::invalid_argument(error.what());
  }
  if (limits.tmpdir) set_temp_directory(*limits.tmpdir);
  return context;
}

FunctionManager manager_under(const Context& context, const FunctionOptions& options) {
  const Context::Scope scope(context);
  return FunctionManager(0, options);
}

}  // namespace

Session::Session(const Limits& limits, const FunctionOptions& function_options)
    : context(context_with(limits)),
      options(function_options),
      manager(manager_under(context, options)) {}

sbdd::Var Session::declare(const std::string& name) {
  if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
  const sbdd::Var var = manager.add_variable();
  names_.push_back(name);
  return by_name_[name] = var;
}

std::vector<sbdd::Var> Session::declare(const Header& header) {
  const Variables variables(header);
  std::vector<std::string> labels;
  std::unordered_set<std::string> different;
  for (Level level = 1; level <= header.vars.value_or(0); ++level) {
    labels.push_back(header.names.contains(level)
                         ? header.names.at(level)
                         : 'x' + std::to_string(variables.number(level).value_or(level)));
    if (different.insert(labels.back()).second) continue;
    throw Error("two variables are called " + quote(labels.back()));
  }
  std::vector<sbdd::Var> vars;
  vars.reserve(labels.size());
  for (const std::string& label : labels) vars.push_back(declare(label));
  return vars;
}

Header Session::header() const {
  Header header;
  header.vars = names_.size();
  for (sbdd::Var var = 0; var < names_.size(); ++var)
    header.names[manager.level_of(var)] = names_[var];
  return header;
}

Function Session::read(Input input) {
  Reader reader(std::move(input));
  Header header = reader.header();
  if (header.vars > 0U) return bddstream::read(manager, reader, declare(header));
  FunctionManager apart(0, options);  // Only the whole stream tells how many variables it has.
  const Function f = bddstream::read(apart, reader);
  header.vars = reader.vars();
  return take(f, header);
}

Function Session::take(const Function& foreign, const Header& header) {
  Reader reader = open_stream(foreign);
  return bddstream::read(manager, reader, declare(header));
}

void Session::write(const Function& f, Output& output, bool binary) const {
  WriterOptions writing = detail::private_stream_options();
  writing.binary = binary;
  Header variables = header();
  const std::vector<Level> levels = support_levels(f);
  if (!levels.empty() && levels.back() > levels.size()) variables.levels = levels;
  Writer writer(output, variables, writing);
  bddstream::write(f, writer);
}

}  // namespace bddstream::python

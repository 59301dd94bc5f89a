#pragma once

// What the commands that read circuits share. It is all inline, so that no other links the readers.

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bddstream/text.hpp"
#include "libcompile/counting/model_count.hpp"
#include "libcompile/order/circuit_order.hpp"
#include "libformats/circuit/read.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

inline constexpr std::string_view kOrderNames =
    "auto|input|reverse|dfs|weight|force|mincut|random|FILE";
inline constexpr std::string_view kFormatNames = "bench|blif|pla|aiger|verilog";

inline constexpr Option kSeedOption{"seed", "N", "the seed of --order random (default 1)"};
inline constexpr Option kFormatOption{"format", kFormatNames,
                                      "the circuit's format (default: by content)"};
inline constexpr Option kTopOption{"top", "NAME", "the BLIF model or Verilog module to read"};
inline constexpr Option kLibraryOption{
    "library", "FILE", "read cells from this Liberty or genlib file; may be repeated"};

inline std::shared_ptr<const circuit::CellLibrary> read_libraries(Invocation& invocation) {
  std::vector<Input> inputs;
  for (const std::string& path : invocation.texts("library"))
    inputs.push_back(invocation.open_input(path));
  return inputs.empty() ? nullptr : circuit::read_libraries(inputs);
}

/// From the values of --format and --top, and the cells of --library.
inline circuit::ReadOptions read_options(const std::optional<std::string>& format,
                                         const std::optional<std::string>& top,
                                         std::shared_ptr<const circuit::CellLibrary> library) {
  circuit::ReadOptions options;
  options.library = std::move(library);
  if (format) options.format = circuit::parse_format(*format);
  options.top = top.value_or("");
  return options;
}

inline network::Netlist read_netlist(Invocation& invocation, Input& input,
                                     const circuit::ReadOptions& options) {
  circuit::Circuit circuit = circuit::read_circuit(input, options);
  for (const std::string& notice : circuit.notices) invocation.notice(notice);
  return std::move(circuit.netlist);
}

/// The circuit of a command that takes only one.
inline network::Netlist read_netlist(Invocation& invocation) {
  const auto options =
      read_options(invocation.text("format"), invocation.text("top"), read_libraries(invocation));
  Input input = invocation.open_input(invocation.input_path());
  return read_netlist(invocation, input, options);
}

/// From --order and --seed. The automatic order is left empty, to be chosen when needed.
inline order::Order given_order(const Invocation& invocation, const network::Netlist& netlist) {
  const std::string order = invocation.text("order").value_or("auto");
  const std::uint64_t seed = invocation.number("seed").value_or(1);
  return order == "auto" ? order::Order() : order::choose_order(netlist, order, seed);
}

/// From those and --nodes.
inline counting::CountOptions count_options(const Invocation& invocation,
                                            const network::Netlist& netlist) {
  counting::CountOptions options;
  options.order = given_order(invocation, netlist);
  options.sift = options.order.empty();
  options.node_limit = invocation.number("nodes").value_or(sbdd::kNoNodeLimit);
  return options;
}

}  // namespace bddstream::tools

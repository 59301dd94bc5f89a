#include "libproblem/make_build/stored_network.hpp"

#include <algorithm>
#include <optional>

#include "bddstream/line_reader.hpp"
#include "bddstream/text.hpp"

namespace bddstream::make_build {

using network::Signal;

namespace {

constexpr std::string_view kNetworkMark = "bddbuild network 1";
constexpr std::array<std::string_view, 3> kOpNames = {"and", "xor", "ite"};

std::string signal_text(Signal signal) {
  return (signal.negated() ? " ~" : " ") + std::to_string(signal.node());
}

Signal take_signal(std::string_view& text, const network::Network& network,
                   const LineReader& lines) {
  const std::string_view word = take_word(text);
  const bool negated = word.starts_with('~');
  const auto node = parse_unsigned(word.substr(negated ? 1 : 0));
  if (!node || *node >= network.size()) throw lines.error(quote(word) + " is no earlier node");
  return Signal(static_cast<network::Node>(*node), negated);
}

void read_statement(std::string_view text, network::Network& network, const LineReader& lines) {
  if (const std::string_view first = take_word(text); first == "stream") {
    network.roots.push_back(take_signal(text, network, lines));
  } else {
    const auto* const name = std::ranges::find(kOpNames, take_word(text));
    if (parse_unsigned(first) != network.size() || name == kOpNames.end()) {
      throw lines.error("expected gate " + std::to_string(network.size()) + " or a stream");
    }
    network::Gate gate = {static_cast<network::Op>(name - kOpNames.begin()), {}};
    for (std::size_t i = 0; i < gate.fanins().size(); ++i) {
      gate.operands[i] = take_signal(text, network, lines);
    }
    network.gates.push_back(gate);
  }
  if (!trim(text).empty()) throw lines.error("unexpected " + quote(trim(text)));
}

/// Leaves in `line` the first line after the header.
Header read_header(LineReader& lines, std::optional<std::string_view>& line) {
  if (lines.next() != kNetworkMark) throw lines.error("expected " + quote(kNetworkMark));
  Header header;
  for (line = lines.next(); line && line->starts_with('#'); line = lines.next()) {
    at_line(lines.name(), lines.line(), [&] { parse_header_line(*line, header); });
  }
  return header;
}

}  // namespace

Header StoredNetwork::header_of(Signal signal) const {
  Header result;
  result.vars = header.vars;
  result.names = header.names;
  result.levels = cone_of(network, signal).support;
  return result;
}

std::string format_stored_network(const StoredNetwork& stored) {
  const network::Network& network = stored.network;
  std::string text = std::string(kNetworkMark) + '\n' + format_header(stored.header);
  for (network::Node node = network.first_gate(); node < network.size(); ++node) {
    const network::Gate& gate = network.gate(node);
    text += std::to_string(node) + ' ';
    text += kOpNames[static_cast<std::size_t>(gate.op)];
    for (const Signal fanin : gate.fanins()) text += signal_text(fanin);
    text += '\n';
  }
  for (const Signal root : network.roots) text += "stream" + signal_text(root) + '\n';
  return text + "end\n";
}

Header read_stored_header(Input& input) {
  LineReader lines(input);
  std::optional<std::string_view> line;
  return read_header(lines, line);
}

StoredNetwork read_stored_network(Input& input) {
  LineReader lines(input);
  std::optional<std::string_view> line;
  StoredNetwork stored = {{}, read_header(lines, line)};
  stored.network.variables = stored.header.vars.value_or(0);
  for (; line != "end"; line = lines.next()) {
    if (!line) throw lines.error("the file is cut short; run bddbuild again");
    read_statement(*line, stored.network, lines);
  }
  return stored;
}

}  // namespace bddstream::make_build

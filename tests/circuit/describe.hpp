#pragma once

#include <doctest/doctest.h>

#include <array>
#include <string>

#include "bddstream/error.hpp"
#include "libformats/circuit/read.hpp"
#include "tests/support/simulate.hpp"

namespace bddstream::circuit::testing {

inline Circuit read_string(const std::string& text, const ReadOptions& options = {}) {
  Input input = Input::from_string(text, "file");
  return read_circuit(input, options);
}

/// "a b: y=0001 z=01-1", with the first input as the highest bit of the row's number.
inline std::string truth_tables(const std::string& text, const ReadOptions& options = {}) {
  const network::Netlist netlist = read_string(text, options).netlist;
  const network::NetId inputs = netlist.input_count();
  std::string result;
  for (network::NetId input = 0; input < inputs; ++input) {
    result += input > 0 ? " " : "";
    result += netlist[input].name;
  }
  result += ':';
  for (const network::Port& port : netlist.outputs()) {
    result += ' ' + port.name + '=';
    for (unsigned row = 0; row < 1U << inputs; ++row) {
      std::vector<bool> pattern;
      for (network::NetId bit = inputs; bit-- > 0;) pattern.push_back((row >> bit & 1) != 0);
      const std::vector<bool> values = network::simulate(netlist, pattern);
      result += port.dont_care && values[*port.dont_care] ? '-' : "01"[values[port.net] ? 1 : 0];
    }
  }
  return result;
}

/// "q=0 rising clk async, r=x level": each latch with its reset value and what triggers it.
inline std::string latches_of(const std::string& text, const ReadOptions& options = {}) {
  static constexpr std::array kTriggers{"", " rising", " falling", " level"};
  const network::Netlist netlist = read_string(text, options).netlist;
  std::string result;
  for (const network::CutLatch& latch : netlist.latches()) {
    const std::string& name = netlist[latch.state].name;
    CHECK(netlist.outputs()[latch.next].name == name + ".next");
    result +=
        (result.empty() ? "" : ", ") + name + '=' + "01x"[latch.reset ? int{*latch.reset} : 2];
    result += kTriggers.at(static_cast<std::size_t>(latch.trigger));
    result +=
        (latch.clock.empty() ? "" : " " + latch.clock) + (latch.asynchronous() ? " async" : "");
  }
  return result;
}

/// Reading `text` must fail with a message that starts with "file:" and then `start`.
inline void check_refused(const std::string& text, const std::string& start,
                          const ReadOptions& options = {}) {
  std::string message = "no error";
  try {
    read_string(text, options);
  } catch (const Error& error) {
    message = error.what();
  }
  CAPTURE(message);
  CHECK(message.substr(0, start.size() + 5) == "file:" + start);
}

inline std::string repeated(const std::string& text, int times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

}  // namespace bddstream::circuit::testing

#pragma once

// The sequences of operations that every in-memory package is given. A Package has the type Bdd,
// with &, |, ^ and !, and the members constant(bool), variable(index from 0, the first on top) and
// count(Bdd), whose result can be printed.

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <vector>

#include "libnetwork/netlist.hpp"

namespace bddstream::bench {

/// A queen on this cell, and none on a cell that it attacks. Built bottom up, a node at a step.
template <class Package>
typename Package::Bdd lone_queen(Package& package, int n, int row, int column) {
  auto cube = package.constant(true);
  for (int cell = n * n - 1; cell >= 0; --cell) {
    const int down = std::abs(cell / n - row);
    const int across = std::abs(cell % n - column);
    if (down == 0 && across == 0) {
      cube = package.variable(cell) & cube;
    } else if (down == 0 || across == 0 || down == across) {
      cube = (!package.variable(cell)) & cube;
    }
  }
  return cube;
}

/// N queens, as the AND of the rows' constraints in order.
template <class Package>
typename Package::Bdd queens_by_rows(Package& package, int n) {
  auto board = package.constant(true);
  for (int row = 0; row < n; ++row) {
    auto any = package.constant(false);
    for (int column = 0; column < n; ++column) any = any | lone_queen(package, n, row, column);
    board = board & any;
  }
  return board;
}

template <class Package, class Bdd = typename Package::Bdd>
Bdd gate_value(Package& package, const network::Net& gate, const std::vector<Bdd>& values) {
  using network::Kind;
  Bdd result = package.constant(gate.kind == Kind::and_gate);
  for (const network::Literal& fanin : gate.fanins) {
    const Bdd value = fanin.negated ? !values[fanin.net] : values[fanin.net];
    if (&fanin == gate.fanins.data()) {
      result = value;
    } else if (gate.kind == Kind::xor_gate) {
      result = result ^ value;
    } else {
      result = gate.kind == Kind::and_gate ? result & value : result | value;
    }
  }
  return gate.inverted ? !result : result;
}

/// Every output, gate by gate, with the first input on top. A net is dropped after its last use.
template <class Package, class Bdd = typename Package::Bdd>
std::vector<Bdd> circuit_outputs(Package& package, const network::Netlist& netlist) {
  std::vector<unsigned> uses(netlist.size());
  for (const network::Net& net : netlist.nets()) {
    for (const network::Literal& fanin : net.fanins) ++uses[fanin.net];
  }
  for (const network::Port& port : netlist.outputs()) ++uses[port.net];

  std::vector<Bdd> values;
  for (const network::Net& net : netlist.nets()) {
    const bool is_input = net.kind == network::Kind::input;
    values.push_back(is_input ? package.variable(static_cast<int>(values.size()))
                              : gate_value(package, net, values));
    for (const network::Literal& fanin : net.fanins) {
      if (--uses[fanin.net] == 0) values[fanin.net] = package.constant(false);
    }
  }

  std::vector<Bdd> outputs;
  for (const network::Port& port : netlist.outputs()) outputs.push_back(values[port.net]);
  return outputs;
}

/// Prints a count a line. Counting only checks the answer, so the harness is told to take its time
/// off the run's.
template <class Package>
void print_counts(Package& package, const std::vector<typename Package::Bdd>& functions) {
  const auto start = std::chrono::steady_clock::now();
  std::cout << std::fixed;
  std::cout.precision(0);
  for (const auto& function : functions) std::cout << package.count(function) << '\n';
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  std::cerr << "untimed " << spent.count() << '\n';
}

}  // namespace bddstream::bench

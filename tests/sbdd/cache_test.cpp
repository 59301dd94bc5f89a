#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <set>

#include "libformats/circuit/read.hpp"
#include "libsbdd/src/engine.hpp"
#include "libsbdd/src/operation_cache.hpp"
#include "support.hpp"

namespace bddstream::sbdd::test {
namespace {

using Cache = OperationCache<std::uint32_t>;
using Triples = std::set<std::array<Edge, 3>>;

/// The slots that the keys reach, as a share of those that as many random keys would.
double spread(const Triples& keys) {
  const std::size_t size = std::bit_ceil(keys.size());
  std::vector<bool> used(size);
  for (const auto& [f, g, h] : keys) used[Cache::key(Operation::ite, f, g, h).hash % size] = true;
  const auto slots = static_cast<double>(size);
  const double by_chance = slots * (1 - std::exp(-static_cast<double>(keys.size()) / slots));
  return static_cast<double>(std::count(used.begin(), used.end(), true)) / by_chance;
}

/// Adds the operands of every step of an ite, as they are before any normalisation.
void add_steps(const Engine& engine, const std::array<Edge, 3>& operands, Triples& steps) {
  if (operands[0] <= kTrue || !steps.insert(operands).second) return;
  Level top = kConstantLevel;
  for (const Edge f : operands) top = std::min(top, engine.branch(f).level);
  for (const auto side : {&Branch::low, &Branch::high}) {
    std::array<Edge, 3> next = operands;
    for (Edge& f : next) f = engine.branch(f).level == top ? engine.branch(f).*side : f;
    add_steps(engine, next, steps);
  }
}

/// The steps that build a circuit when every gate is made of ite operations.
Triples steps_of(const network::Netlist& netlist, Edges edges) {
  using network::Kind;
  const auto engine = make_engine(edges, false, 0);
  engine->begin(kNoNodeLimit);
  Triples steps;
  std::vector<Edge> values;
  for (const network::Net& net : netlist.nets()) {
    Edge f = net.kind == Kind::and_gate ? kTrue : kFalse;
    if (net.kind == Kind::input) f = engine->make(values.size() + 1, kFalse, kTrue);
    for (const network::Literal& fanin : net.fanins) {
      const Edge g = values[fanin.net] ^ Edge { fanin.negated };
      const Edge then = net.kind == Kind::and_gate ? g : net.kind == Kind::or_gate ? kTrue : g ^ 1;
      const Edge otherwise = net.kind == Kind::and_gate ? kFalse : g;
      add_steps(*engine, {f, then, otherwise}, steps);
      f = engine->ite(f, then, otherwise);
    }
    values.push_back(f ^ Edge{net.inverted});
  }
  return steps;
}

}  // namespace

TEST_CASE("the cache spreads keys that differ only in attributes or in where a constant stands") {
  // 20 nodes with input and output inverters, and both constants.
  std::vector<Edge> edges{kFalse, kTrue};
  for (Edge edge = 4; edge < 84; ++edge) edges.push_back(edge);
  Triples keys;
  for (Edge f = 400; f < 408; ++f) {
    for (const Edge g : edges) {
      for (const Edge h : edges) keys.insert({f, g, h});
    }
  }
  CHECK(spread(keys) > 0.97);
}

constexpr const char* kC499 = BDDSTREAM_SOURCE_DIR "/../shared/data/iscas85/c499.bench";

// The test data.cache runs this, and is reported as skipped if the file is missing.
TEST_CASE("the cache spreads the steps of c499 as evenly as chance would" * doctest::skip()) {
  for (const Edges edges : {Edges::negate, Edges::invert}) {
    const Triples steps = steps_of(circuit::read_circuit(kC499).netlist, edges);
    CHECK(steps.size() > 50'000);
    CHECK(spread(steps) > 0.95);
  }
}

TEST_CASE("the cache keeps operations apart, also after it has grown") {
  Cache cache;
  cache.begin();
  for (std::uint32_t f = 2; f < 500; ++f) {
    cache.store(Cache::key(Operation::ite, f, 6, 8), f);
    if (f % 100 == 0) cache.grow();
    REQUIRE(cache.find(Cache::key(Operation::ite, f, 6, 8)) != nullptr);
    CHECK(*cache.find(Cache::key(Operation::ite, f, 6, 8)) == f);
    CHECK(cache.find(Cache::key(Operation::and_exists, f, 6, 8)) == nullptr);
  }
}

}  // namespace bddstream::sbdd::test

// What jobs write: from truth tables, level by level, and in slices.

#include <doctest/doctest.h>

#include <algorithm>

#include "bddstream/memory.hpp"
#include "bddstream/sbdd/stream.hpp"
#include "bddstream/writer.hpp"
#include "libcompile/counting/model_count.hpp"
#include "libcompile/gates/evaluation.hpp"
#include "libcompile/gates/table_writer.hpp"
#include "libnetwork/lower.hpp"
#include "libproblem/make_build/jobs.hpp"
#include "libproblem/make_build/slices.hpp"
#include "tests/support/circuits.hpp"

namespace bddstream::make_build::test {

using namespace testing;

namespace {

struct StringHost : Host {
  void notice(std::string_view /*message*/) override {}
  void write(const std::string& /*path*/, const Header& header, const WriterOptions& options,
             const std::function<Handle(Writer&)>& drive) override {
    Output output = Output::to_string(text);
    write_stream(output, header, options, drive);
    output.commit();
  }

  std::string text;
};

/// Leaves only `bytes` of the budget for as long as it exists.
struct Squeeze {
  explicit Squeeze(std::size_t bytes) { budget::set_limit(budget::used() + bytes); }
  ~Squeeze() { budget::set_limit(budget::kUnlimited); }
};

std::string from_job(const network::Netlist& netlist, network::NetId net,
                     const WriterOptions& options) {
  const StoredNetwork design = {network::lower(netlist, {&net, 1}), {}};
  StringHost host;
  Job{design, options, {}, host}.write_signal(design.network.roots.front(), "");
  return host.text;
}

std::string from_table(const network::Netlist& netlist, network::NetId net,
                       const WriterOptions& options) {
  const StoredNetwork design = {network::lower(netlist, {&net, 1}), {}};
  const Header header = design.header_of(design.network.roots.front());
  const std::size_t levels = header.levels->size();
  network::TruthTable table(design.network, *header.levels);
  StringHost host;
  host.write("", header, options,
             [&](Writer& writer) { return gates::write_table(writer, table, levels, 1 << 16); });
  return host.text;
}

std::string from_one_bdd(const network::Netlist& netlist, network::NetId net,
                         const WriterOptions& options) {
  const StoredNetwork design = {network::lower(netlist, {&net, 1}), {}};
  gates::Evaluation evaluation(design.network, sbdd::Manager(netlist.input_count()));
  if (!evaluation.run({.yield_to_tables = false})) throw OverBudget();
  const sbdd::Bdd f = evaluation.roots().front();
  StringHost host;
  host.write("", design.header_of(design.network.roots.front()), options,
             [&](Writer& writer) { return sbdd::drive(f, writer); });
  return host.text;
}

/// Whether two words of `bits` bits are equal and `extra` more inputs are true. One word stands
/// wholly above the other, so the BDD has 3 * 2^bits nodes.
network::Netlist comparator(unsigned bits, unsigned extra) {
  network::Netlist netlist;
  for (unsigned i = 0; i < 2 * bits + extra; ++i) netlist.add_input("i" + std::to_string(i));
  std::vector<network::Literal> terms;
  for (unsigned i = 0; i < bits; ++i) {
    terms.push_back({netlist.add_gate(network::Kind::xor_gate, {{i}, {bits + i}}), true});
  }
  for (unsigned i = 0; i < extra; ++i) terms.push_back({2 * bits + i});
  netlist.add_output("equal", netlist.add_gate(network::Kind::and_gate, terms));
  return netlist;
}

}  // namespace

TEST_CASE("truth tables and jobs give the bytes that a BDD gives, whatever the table") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const auto netlist = random_netlist(1 + seed % 16, 30 + seed, seed);
    WriterOptions options;
    options.table = std::array{0, 1, 7, 60, 100'000}[seed % 5];
    options.last_stamp = seed % 2 == 0 ? 3 : options.last_stamp;
    for (const auto net : output_nets(netlist)) {
      const std::string wanted = from_one_bdd(netlist, net, options);
      CHECK(from_table(netlist, net, options) == wanted);
      CHECK(from_job(netlist, net, options) == wanted);
    }
  }
}

TEST_CASE("a function too wide for tables and too big for memory is swept") {
  const auto netlist = comparator(16, 30);
  const network::NetId net = netlist.outputs().front().net;
  WriterOptions options;
  options.table = 1000;
  const std::string wanted = from_one_bdd(netlist, net, options);

  const Squeeze squeeze(2 << 20);
  CHECK_THROWS_AS(from_one_bdd(netlist, net, options), OverBudget);
  CHECK((from_job(netlist, net, options) == wanted));
  counting::ModelCount models;
  CHECK(counting::count_models(network::lower(netlist, {&net, 1}), {order::input_order(netlist)},
                               [&](std::size_t, const counting::ModelCount& counted) {
                                 models = counted;
                                 return true;
                               }));
  CHECK(models.at_least == 65'536);
  CHECK(network::simulate(netlist, models.example)[net]);
}

TEST_CASE("the slices of a function cover its assignments once, in order") {
  constexpr unsigned kLevels = 5;
  for (std::uint64_t count = 1; count <= 1 << kLevels; ++count) {
    for (unsigned subset = 0; subset < 1 << kLevels; ++subset) {
      std::vector<Level> support;
      for (Level level = 1; level <= kLevels; ++level) {
        if ((subset >> (level - 1) & 1) != 0) support.push_back(level);
      }
      std::uint64_t covered = 0;
      std::uint64_t slices = 0;
      for (std::uint64_t index = 0; index < count; ++index) {
        const auto slice = function_slice(support, index, count);
        if (!slice) continue;
        std::uint64_t first = 0;
        for (const network::Assignment literal : slice->region)
          first = 2 * first + (literal.value ? 1 : 0);
        const std::size_t free = support.size() - slice->region.size();
        CHECK((first << free) == covered);
        CHECK(slice->index == ++slices);
        covered += std::uint64_t{1} << free;
        CHECK((slices == slice->count) == (covered == std::uint64_t{1} << support.size()));
      }
      CHECK(covered == (std::uint64_t{1} << support.size()));
    }
  }
}

}  // namespace bddstream::make_build::test

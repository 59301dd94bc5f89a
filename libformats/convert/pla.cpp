#include <unordered_map>

#include "bddstream/deep_stack.hpp"
#include "bddstream/sbdd/manager.hpp"
#include "bddstream/sbdd/ternary.hpp"
#include "libformats/convert/diagram.hpp"
#include "libformats/convert/ports.hpp"

namespace bddstream::convert {
namespace {

/// A cover's work grows far faster than the function, so larger ones are not tried even where no
/// memory cap would stop them.
constexpr std::size_t kMostCoverNodes = std::size_t{1} << 24;

/// Copies a function with no unknown leaf into the in-memory package.
sbdd::Bdd to_bdd(detail::NodeStore& store, Edge root, const sbdd::Manager& manager) {
  std::unordered_map<std::uint64_t, sbdd::Bdd> copies;
  const auto copy = [&](const auto& self, Edge f) -> sbdd::Bdd {
    if (f.is_constant()) return manager.constant(f.sign());
    if (f.sign()) return ~self(self, ~f);
    if (const auto known = copies.find(f.index()); known != copies.end()) return known->second;
    check_stack();
    const auto [low, high] = store.cofactors(f);
    const sbdd::Bdd low_copy = self(self, low);
    return copies[f.index()] = manager.node(f.level() - 1, low_copy, self(self, high));
  };
  return copy(copy, root);
}

class PlaWriter {
 public:
  PlaWriter(Diagram& diagram, const TextSink& out)
      : diagram_(diagram), out_(out), ports_(diagram), column_of_(diagram.vars() + 1) {
    for (Level column = 0; column < diagram.vars(); ++column) {
      column_of_[ports_.source_order[column]] = column;
    }
  }

  std::size_t write() {
    const std::size_t outputs = diagram_.roots.size();
    out_(".i " + std::to_string(diagram_.vars()) + "\n.o " + std::to_string(outputs) + '\n');
    if (diagram_.vars() > 0) out_(keyword_line(".ilb", inputs_in_source_order(ports_)));
    out_(keyword_line(".ob", ports_.outputs));
    diagram_.store.release_tables();

    std::size_t as_paths = 0;
    for (std::size_t output = 0; output < outputs; ++output) {
      start_rows_of(output);
      try {
        write_cover(diagram_.roots[output]);
      } catch (const std::bad_alloc&) {
        start_rows_of(output);
        write_paths(diagram_.roots[output].function);
        ++as_paths;
      }
    }
    out_(".e\n");
    return as_paths;
  }

 private:
  void start_rows_of(std::size_t output) {
    row_.assign(diagram_.vars(), '-').append(" ").append(diagram_.roots.size(), '0').append("\n");
    row_[diagram_.vars() + 1 + output] = '1';
  }

  char& input_at(Level level) { return row_[column_of_[level]]; }

  void write_cover(const Root& root) {
    sbdd::Options options;
    options.node_limit = kMostCoverNodes;
    const sbdd::Manager manager(diagram_.vars(), options);
    const sbdd::Bdd on = to_bdd(diagram_.store, root.function, manager);
    const sbdd::Bdd dont_care = to_bdd(diagram_.store, root.dont_care, manager);
    sbdd::irredundant_cover(sbdd::Ternary::with_dont_cares(on, dont_care), [&](auto literals) {
      for (const auto& [var, value] : literals) input_at(var + 1) = value ? '1' : '0';
      out_(row_);
      for (const auto& [var, value] : literals) input_at(var + 1) = '-';
    });
  }

  void write_paths(Edge f) {
    if (f.is_constant()) {
      if (f.sign()) out_(row_);
      return;
    }
    check_stack();
    const auto [low, high] = diagram_.store.cofactors(f);
    input_at(f.level()) = '0';
    write_paths(low);
    input_at(f.level()) = '1';
    write_paths(high);
    input_at(f.level()) = '-';
  }

  Diagram& diagram_;
  const TextSink& out_;
  Ports ports_;
  std::vector<Level> column_of_;  // By level.
  std::string row_;
};

}  // namespace

std::size_t write_pla(Diagram& diagram, const TextSink& out) {
  return PlaWriter(diagram, out).write();
}

}  // namespace bddstream::convert

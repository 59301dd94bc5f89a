#include "bddstream/detail/stream_methods.hpp"

#include <algorithm>
#include <vector>

#include "bddstream/align.hpp"
#include "bddstream/detail/cardinality.hpp"
#include "bddstream/detail/sequences.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/restrict.hpp"
#include "bddstream/writer.hpp"
#include "libsweep/kinds/boolean.hpp"
#include "libsweep/storage/builder.hpp"
#include "libsweep/streams/load.hpp"
#include "rest.hpp"
#include "tuning.hpp"

namespace bddstream::detail {

using sweep::Assignment;
using sweep::Diagram;
using sweep::Loaded;

/// A Logic of any number of operands, gate by gate.
struct LogicEvaluation {
  LogicEvaluation(const Logic& logic, const FunctionManager& manager,
                  std::vector<Function> operands)
      : values(std::move(operands)) {
    values.insert(values.begin(), manager.constant(false));
    for (const Logic::Gate& gate : logic.gates_) values.push_back(evaluate(gate));
    result = value_of(logic.result_);
  }

  [[nodiscard]] Function value_of(Logic::Wire wire) const {
    return wire % 2 != 0 ? ~values[wire / 2] : values[wire / 2];
  }

  [[nodiscard]] Function evaluate(const Logic::Gate& gate) const {
    const std::vector<Logic::Wire>& inputs = gate.inputs;
    if (gate.kind == Logic::Kind::ite) {
      return ite(value_of(inputs[0]), value_of(inputs[1]), value_of(inputs[2]));
    }
    if (gate.kind == Logic::Kind::between) return between(gate);
    Function parity = values[0];
    for (const Logic::Wire input : inputs) parity ^= value_of(input);
    return parity;
  }

  [[nodiscard]] Function between(const Logic::Gate& gate) const {
    const auto choose = [&](std::size_t i, const Function& then, const Function& otherwise) {
      return ite(value_of(gate.inputs[gate.inputs.size() - 1 - i]), then, otherwise);
    };
    return cardinality(gate.inputs.size(), gate.least, gate.most, values[0], ~values[0], choose);
  }

  std::vector<Function> values;
  Function result;
};

namespace {

std::uint8_t truth_table_of(const Logic& logic) {
  unsigned table = 0;
  for (unsigned row = 0; row < 8; ++row) {
    std::vector<Logic::Value> values;
    for (unsigned at = 0; at < logic.operands(); ++at)
      values.push_back(Logic::Value(row >> at & 1));
    table |= (logic.simplify(values) == Logic::Value::one ? 1U : 0U) << row;
  }
  return table;
}

Diagram apply_to_rest(const Logic& logic, Rest<Loaded>& rest) {
  const std::size_t count = rest.operands.size();
  const auto operand = [&](std::size_t at) {
    return at < count ? rest.operands[at].lower : Diagram::constant(rest.store(), false);
  };
  if (count <= 2) return sweep::apply(truth_table_of(logic), operand(0), operand(1));
  if (count == 3) return sweep::apply(truth_table_of(logic), operand(0), operand(1), operand(2));
  std::vector<Function> functions;
  for (const Loaded& loaded : rest.operands) {
    functions.push_back(FunctionCore::of(rest.manager).adopt(reduce(loaded.lower)));
  }
  return FunctionCore::diagram(LogicEvaluation(logic, rest.manager, std::move(functions)).result);
}

Diagram unite(const Rest<Loaded>& rest) {
  if (rest.operands.empty()) return Diagram::constant(rest.store(), false);
  const auto reduced = [](const Loaded& operand) { return reduce(operand.lower); };
  return fold_balanced(std::span(rest.operands), reduced, [](const Diagram& a, const Diagram& b) {
    return sweep::apply(sweep::kFirst | sweep::kSecond, a, b);
  });
}

/// The first solution of a reduced function.
std::optional<Assignment> first_solution(const Diagram& f) {
  Assignment ones;
  const bool is_solved = f.follow([&](Level level, sweep::Wide low) {
    if (low == 0) ones.push_back(level);
    return low == 0;
  });
  return is_solved ? std::optional(ones) : std::nullopt;
}

bool value_at(const Diagram& f, const Assignment& ones) {
  return f.follow(
      [&](Level level, sweep::Wide) { return std::ranges::binary_search(ones, level); });
}

/// True on the assignments that a walk over these levels has yet to pass, when it stands at `ones`.
/// Other levels must not count. An assignment that sets one of them may come later in lexicographic
/// order, and still lie in a subtree that the walk has left behind and the readers have forgotten.
Diagram not_yet_walked(sweep::Store& store, const Assignment& ones,
                       const std::optional<std::vector<Level>>& levels) {
  sweep::Builder builder(store);
  Edge f = Edge::constant(true);
  for (Level level = ones.empty() ? 0 : ones.back(); level > 0; --level) {
    if (std::ranges::binary_search(ones, level)) {
      f = builder.add(level, Edge::constant(false), f);
    } else if (!levels || std::ranges::binary_search(*levels, level)) {
      f = builder.add(level, f, Edge::constant(true));
    }
  }
  return builder.finish(f);
}

/// An output that has begun to repeat itself and has settled next to nothing, and is far longer
/// than its input or has a smaller table. The writer would find that too, but only much later. An
/// input that itself had to grow past such a table tells it at once.
bool is_exploding(const Progress& progress, std::span<const Reader> readers, Writer& writer) {
  const std::uint64_t max_id = Splice(writer).max_id();
  std::uint64_t nodes_read = 0;
  bool is_outdone = false;
  for (const Reader& reader : readers) {
    nodes_read += reader.nodes();
    if (reader.table() <= max_id) continue;
    if (Remainder::has_grown(reader)) return true;
    is_outdone = true;
  }
  return progress.repeats >= function_tuning::kEarlyRepeats &&
         progress.covered < function_tuning::kHopelessShare &&
         (is_outdone || progress.nodes / function_tuning::kExplosion > nodes_read);
}

}  // namespace

Handle apply_streams(Apply& apply, std::span<Reader> operands, const Logic& logic, Writer& writer,
                     const FunctionOptions& options) {
  const auto walk = [&] { return apply.run_or_hand_over(writer); };
  const auto finish = [&] {
    Rest<Loaded> rest(operands, options, sweep::load);
    for (const Reader& operand : operands) {
      while (rest.manager.variables() < operand.vars()) rest.manager.add_variable();
    }
    return rest.write(apply_to_rest(logic, rest), writer);
  };
  return walk_or_finish(writer, !options.always_sweep, walk, finish,
                        [&](const Progress& now) { return is_exploding(now, operands, writer); });
}

Handle restrict_streamed(Reader& reader, const std::map<Level, bool>& fixed, Writer& writer,
                         const FunctionOptions& options) {
  const auto walk = [&] {
    limit_tables({&reader, 1}, Splice(writer).max_id(), Reader::kBytesPerId + sizeof(Handle));
    return restrict_stream(reader, fixed, writer);
  };
  const auto finish = [&] {
    Rest<Loaded> rest({&reader, 1}, options, sweep::load);
    const Diagram lower = restrict(rest.operands[0].lower, fixed);
    if (rest.is_partial) {
      const Diagram upper = restrict(rest.operands[0].upper, fixed);
      rest.first_unknown =
          first_solution(sweep::apply(sweep::kFirst ^ sweep::kSecond, lower, upper));
    }
    return rest.write(lower, writer);
  };
  return walk_or_finish(writer, !options.always_sweep, walk, finish, [&](const Progress& now) {
    return is_exploding(now, {&reader, 1}, writer);
  });
}

Handle join_streams(Writer& writer, std::size_t count,
                    const std::function<Reader(std::size_t)>& open,
                    const FunctionOptions& options) {
  std::size_t opened = 0;
  std::vector<Reader> unfinished;
  const auto walk = [&] {
    return join_slices(
        writer, count, [&](std::size_t) { return open(opened++); }, unfinished);
  };
  const auto finish = [&] {
    Rest<Loaded> rest(unfinished, options, sweep::load);
    while (opened < count && !rest.is_partial) {
      Reader reader = open(opened++);
      // A further operand goes to disk at once, since there may be thousands.
      rest.operands.emplace_back(rest.read(reader)).lower.file->tape().spill();
    }
    return rest.write(unite(rest), writer);
  };
  return walk_or_finish(writer, !options.always_sweep, walk, finish);
}

std::optional<Difference> compare_streams(std::span<Reader> pair, Archive& archive,
                                          const FunctionOptions& options) {
  align(pair, options);
  limit_tables(pair, 0, Reader::kBytesPerId + sizeof(std::uint64_t));
  Assignment reached;
  try {
    return first_difference(pair[0], pair[1], archive, reached);
  } catch (const Stopped& stopped) {
    if (stopped.reason() != kOutgrown) throw;
  }
  Header both = pair[0].header();
  merge_header(both, pair[1].header(), pair[1].name());
  const Rest<Loaded> rest(pair, options, sweep::load);
  const Diagram& first = rest.operands[0].lower;
  const auto found = first_solution(
      sweep::apply((sweep::kFirst ^ sweep::kSecond) & sweep::kThird, first, rest.operands[1].lower,
                   not_yet_walked(rest.store(), reached, both.levels)));
  if (found && (!rest.first_unknown || sweep::precedes(*found, *rest.first_unknown))) {
    return difference_at(*found, value_at(first, *found));
  }
  if (rest.is_partial) throw Stopped(StopReason::partial_input);
  return {};
}

}  // namespace bddstream::detail

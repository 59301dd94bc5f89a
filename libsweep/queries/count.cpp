#include "bddstream/count.hpp"

#include "libsweep/queries/chance.hpp"
#include "libsweep/queries/density.hpp"
#include "libsweep/queries/stream_evaluation.hpp"

namespace bddstream {
namespace {

/// A fold cannot know whether an ID will be used again, and so keeps every number. It hands over
/// when its tables outgrow the memory, or hold little but long numbers.
template <class Table>
Bounds<typename Table::Value> root_value(Reader& reader, Table& table, std::size_t memory,
                                         std::optional<Level> vars, const detail::Given& given,
                                         unsigned threads) {
  const std::size_t most = std::min(memory / 2, sweep::tuning::kMostFoldedBytes());
  const auto is_outgrown = [&] {
    const std::uint64_t entries =
        sweep::ids_in_use(reader) * (Reader::kBytesPerId + Table::kBytesForANode);
    return entries + table.long_bytes() > most ||
           table.long_bytes() >
               sweep::tuning::kLongBytesForAByte * entries + sweep::tuning::kFewLongBytes;
  };
  sweep::Store store({.threads = threads});
  return sweep::evaluate_stream(reader, table, vars, given, store, is_outgrown,
                                [&](const sweep::Diagram& f, std::span<const sweep::Wide> edges) {
                                  return sweep::LevelEvaluation(f, table, given).run(edges);
                                });
}

}  // namespace

Bounds<mpz_class> count_solutions(Reader& reader, std::optional<Level> vars,
                                  const std::map<Level, bool>& given, unsigned threads) {
  const std::size_t memory = cache_allowance();
  sweep::DensityTable table(memory);
  const auto root = root_value(reader, table, memory, vars, detail::Given(given), threads);
  const Level free = root.vars - given.size();
  return {root.lower.of_all(free), root.upper.of_all(free), root.vars, root.stopped};
}

Bounds<WideFloat> weigh_solutions(Reader& reader, const Weights& weights, std::optional<Level> vars,
                                  const std::map<Level, bool>& given) {
  const std::size_t memory = cache_allowance();
  const sweep::ScaledWeights scaled(weights, given);
  sweep::ValueTable table(scaled.algebra(), memory);
  const auto root = root_value(reader, table, memory, vars, detail::Given(given), 1);
  const WideFloat scale = scaled.scale(root.vars);
  return {root.lower[1] * scale, root.upper[1] * scale, root.vars, root.stopped};
}

}  // namespace bddstream

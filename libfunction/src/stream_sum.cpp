#include "bddstream/detail/stream_sum.hpp"

#include <algorithm>

#include "bddstream/detail/common_order.hpp"
#include "bddstream/detail/number_streams.hpp"
#include "bddstream/detail/spool.hpp"
#include "bddstream/detail/unknown_vars.hpp"
#include "bddstream/writer.hpp"
#include "libsweep/streams/load.hpp"
#include "rest.hpp"

namespace bddstream::detail {
namespace {

/// Whether each bracket depth of `operand` stands for the same level as in `result`.
bool has_same_depths(const Header& operand, const Header& result) {
  if (!result.levels)
    return !operand.levels || operand.levels->empty() ||
           operand.levels->back() == operand.levels->size();
  return operand.levels &&
         std::ranges::mismatch(*operand.levels, *result.levels).in1 == operand.levels->end();
}

/// Reads a stream to its end, and gives it again with the list of levels that `levels` makes of
/// those it needs.
template <class ChooseLevels>
Reader relisted(Reader operand, const FunctionOptions& options, ChooseLevels levels) {
  FunctionManager manager(0, options);
  const std::string name = operand.name();
  const auto stream = NumberStream::read(manager, std::move(operand));
  Header header = stream.header();
  header.levels = levels(stream.levels());
  const Spool copy(name, [&](Output& output) {
    WriterOptions unbounded;
    unbounded.table = kLargestId;
    unbounded.binary = true;
    write_stream(output, header, unbounded, [&](Writer& writer) { return stream.drive(writer); });
    throw_if_stop_requested();
  });
  return Reader(copy.open());
}

/// An operand of the sweep that finishes a sum. It is not reduced.
sweep::LoadedNumber load_addend(sweep::Store& store, Reader& reader) {
  if (reader.header().denominator) return sweep::load_number(store, reader);
  const sweep::Loaded loaded = sweep::load(store, reader);
  return {sweep::indicator(loaded.lower), loaded.end};
}

}  // namespace

StreamSum::StreamSum(std::vector<Reader> operands, std::vector<int> signs,
                     const FunctionOptions& options)
    : operands_(std::move(operands)), options_(options) {
  // A short operand with no list would take the list away from a long one, and so gets its own.
  constexpr std::size_t kShortStream = 4096;
  const auto is_listed = [](const Reader& operand) { return operand.header().levels.has_value(); };
  if (std::ranges::any_of(operands_, is_listed)) {
    for (Reader& operand : operands_) {
      if (is_listed(operand) || !operand.is_whole_within(kShortStream)) continue;
      operand = relisted(std::move(operand), options, std::identity());
    }
  }
  header_ = operands_.front().header();
  for (const Reader& operand : operands_) merge_header(header_, operand.header(), operand.name());
  drop_needless_list(header_);
  for (Reader& operand : operands_) allow_for_depth(header_, operand);
  Int128 denominator = 1;
  for (Reader& operand : operands_) {
    if (!has_same_depths(operand.header(), header_)) {
      operand = relisted(std::move(operand), options, [&](const auto&) { return header_.levels; });
      if (has_unknown_vars(operand.header())) mark_unknown_vars(header_);
    }
    denominator = least_common_multiple(denominator, operand.header().denominator.value_or(1));
  }
  header_.denominator = denominator;
  for (std::size_t at = 0; at < operands_.size(); ++at) {
    factors_.push_back(signs[at] * (denominator / operands_[at].header().denominator.value_or(1)));
  }
}

Handle StreamSum::run(Writer& writer) {
  const auto walk = [&] { return add_in_one_pass(operands_, factors_, writer); };
  const auto has_grown_past = [&](const Reader& operand) {
    return Remainder::has_grown(operand) && operand.table() > Splice(writer).max_id();
  };
  const auto gives_up = [&](const Progress&) {
    return std::ranges::any_of(operands_, has_grown_past);
  };
  const bool may_walk = !options_.always_sweep && operands_.size() <= kMostAddends;
  return walk_or_finish(
      writer, may_walk, walk, [&] { return finish_by_sweep(writer); }, gives_up);
}

Handle StreamSum::finish_by_sweep(Writer& writer) {
  Rest<sweep::LoadedNumber> rest(operands_, options_, [&](sweep::Store& store, Reader& reader) {
    sweep::LoadedNumber addend = load_addend(store, reader);
    if (operands_.size() > 2) addend.number.graph.file->tape().spill();
    return addend;
  });
  std::vector<sweep::LoadedNumber>& loaded = rest.operands;
  sweep::NumberDiagram total = std::move(loaded[0].number);
  if (loaded.size() == 1) total = sweep::reduce({total, factors_[0]});
  for (std::size_t at = 1; at < loaded.size(); ++at) {
    total = sweep::add({total, at == 1 ? factors_[0] : 1}, {loaded[at].number, factors_[at]});
    loaded[at] = {};
  }
  return rest.write(total, writer);
}

}  // namespace bddstream::detail

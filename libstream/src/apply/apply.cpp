#include "bddstream/apply.hpp"

#include <algorithm>
#include <set>

#include "../tuning.hpp"
#include "bddstream/detail/common_order.hpp"
#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/stop.hpp"
#include "operand_view.hpp"
#include "walk.hpp"

namespace bddstream {
namespace {

/// The memory for each of so many caches.
std::size_t cache_share(std::size_t caches) {
  return std::min(share::kApplyCaches.bytes() / caches, tuning::kLargestApplyCache());
}

/// Whether the result can split on a level that the operand has no bracket for.
bool lacks_levels(const Header& operand, const Header& result) {
  if (!operand.levels || operand.levels->empty()) return false;
  const std::size_t count = operand.levels->size();
  return operand.levels->back() != (result.levels ? (*result.levels)[count - 1] : count);
}

std::vector<Level> levels_under(Archive& archive, Edge root) {
  std::set<Level> levels;
  std::set<std::uint64_t> seen;
  for (std::vector<Edge> waiting{root}; !waiting.empty();) {
    const Edge f = waiting.back();
    waiting.pop_back();
    if (f.is_constant() || !seen.insert(f.index()).second) continue;
    levels.insert(f.level());
    const Cofactors children = archive.cofactors(f);
    waiting.insert(waiting.end(), {children.low, children.high});
  }
  return {levels.begin(), levels.end()};
}

template <std::size_t Count, class View>
Handle walk_operands(std::span<Reader> operands, std::span<const Edge> roots, const Logic& logic,
                     Writer& writer, detail::CacheLimit cache) {
  return detail::Walk<Count, View>(operands, logic, writer, cache).run(roots);
}

template <class View>
auto walk_for(std::size_t operands) {
  return operands == 1   ? walk_operands<1, View>
         : operands == 2 ? walk_operands<2, View>
         : operands == 3 ? walk_operands<3, View>
                         : walk_operands<std::dynamic_extent, detail::ReaderView>;
}

/// Lets the output's reader see what is settled whenever an input keeps us waiting.
class FlushWhileWaiting {
 public:
  FlushWhileWaiting(std::span<Reader> operands, Writer& writer) : operands_(operands) {
    for (Reader& operand : operands_) {
      operand.on_wait([&writer] {
        writer.flush();
        writer.poll();
      });
    }
  }
  FlushWhileWaiting(const FlushWhileWaiting&) = delete;
  FlushWhileWaiting& operator=(const FlushWhileWaiting&) = delete;
  ~FlushWhileWaiting() {
    for (Reader& operand : operands_) operand.on_wait({});
  }

 private:
  std::span<Reader> operands_;
};

}  // namespace

Apply::Apply(std::span<Reader> operands, Logic logic)
    : operands_(operands), logic_(std::move(logic)), roots_(operands.size()) {
  detail::match_variables(operands);
  const bool any_list = std::ranges::any_of(
      operands, [](const Reader& operand) { return operand.header().levels.has_value(); });
  for (std::size_t at = 0; at < operands.size(); ++at) {
    Header header = operands[at].header();
    if (any_list && !header.levels) read_ahead(at, header);
    if (at == 0) header_ = header;
    merge_header(header_, header, operands[at].name());
  }
  for (std::size_t at = 0; at < operands.size(); ++at) {
    if (roots_[at]) continue;
    detail::allow_for_depth(header_, operands[at]);
    if (lacks_levels(operands[at].header(), header_)) operands[at].keep_in(archive());
  }
}

Archive& Apply::archive() {
  if (!archive_) {
    archive_ = std::make_unique<Archive>(cache_share(2));
  }
  return *archive_;
}

/// Without this, one operand such as `bddprime 50` would cost the result its whole list.
void Apply::read_ahead(std::size_t position, Header& header) {
  Reader& operand = operands_[position];
  if (!operand.is_whole_within(tuning::kShortStream)) return;
  detail::Remainder::limit_table(operand, SIZE_MAX);  // A hand-over cannot take a paged table.
  roots_[position] = read_into(archive(), operand);
  header.levels = levels_under(archive(), *roots_[position]);
  header.vars = operand.vars();
}

Handle Apply::walk(Writer& writer, bool may_give_up) {
  std::vector<Edge> roots;
  for (std::size_t at = 0; at < operands_.size(); ++at) {
    roots.push_back(roots_[at] ? *roots_[at] : operands_[at].root());
  }
  const detail::CacheLimit cache{cache_share(archive_ ? 2 : 1), may_give_up};
  const auto chosen = archive_ ? walk_for<detail::ReaderView>(roots.size())
                               : walk_for<detail::TableView>(roots.size());
  return chosen(operands_, roots, logic_, writer, cache);
}

bool Apply::drain_operands() {
  bool complete = true;
  for (Reader& operand : operands_) complete &= operand.drain();
  return complete;
}

Handle Apply::run(Writer& writer) {
  // The walk reads the tables directly.
  for (Reader& operand : operands_) detail::Remainder::limit_table(operand, SIZE_MAX);
  return run(writer, false);
}

Handle Apply::run_or_hand_over(Writer& writer) {
  detail::limit_tables(operands_, detail::Splice(writer).max_id(), Reader::kBytesPerId);
  return run(writer, true);
}

Handle Apply::run(Writer& writer, bool may_give_up) {
  const FlushWhileWaiting flushing(operands_, writer);
  Handle root;
  try {
    root = walk(writer, may_give_up);
  } catch (const Stopped& stopped) {
    if (stopped.reason() == StopReason::partial_input) drain_operands();
    throw;
  }
  writer.set_root(root);
  if (!drain_operands()) throw Stopped(StopReason::partial_input);
  return root;
}

}  // namespace bddstream

#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/detail/sequences.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "core.hpp"
#include "libsweep/streams/write.hpp"

// How an operation on streams, Boolean or of numbers, changes from its walk to a sweep.
namespace bddstream::detail {

/// The root that `walk` gives, unless that may not run or is outgrown. Then it is that of `finish`.
inline Handle walk_or_finish(Writer& writer, bool may_walk, const std::function<Handle()>& walk,
                             const std::function<Handle()>& finish,
                             const std::function<bool(const Progress&)>& gives_up = {}) {
  Handle root;
  const auto walk_to_root = [&] { root = walk(); };
  if (may_walk && walk_until_outgrown(writer, walk_to_root, gives_up)) return root;
  writer.flush();  // No more will come for a while.
  return finish();
}

/// What the readers of a walk had left when it handed over, in levels.
template <class Loaded>
class Rest {
 public:
  using Load = std::function<Loaded(sweep::Store&, Reader&)>;

  Rest(std::span<Reader> readers, const FunctionOptions& options, Load load)
      : manager(0, options), operands(readers.size()), load_(std::move(load)) {
    // The fullest table goes first, which makes room for reading the others.
    auto turns = consecutive<std::size_t>(readers.size());
    std::ranges::stable_sort(turns, std::greater(),
                             [&](std::size_t at) { return readers[at].nodes(); });
    for (const std::size_t at : turns) operands[at] = read(readers[at]);
  }

  Loaded read(Reader& reader) {
    Loaded loaded = load_(store(), reader);
    is_partial |= loaded.end.has_value();
    const auto end = loaded.end ? sweep::assignment_at(*loaded.end) : std::nullopt;
    if (end && (!first_unknown || sweep::precedes(*end, *first_unknown))) first_unknown = end;
    return loaded;
  }

  [[nodiscard]] sweep::Store& store() const { return FunctionCore::of(manager).store; }

  /// Frees the operands, and writes as far as the result is known.
  Handle write(const auto& result, Writer& writer) {
    operands.clear();
    const std::optional<Handle> root = sweep::write(result, writer, first_unknown);
    if (is_partial) throw Stopped(StopReason::partial_input);
    return *root;
  }

  FunctionManager manager;
  std::vector<Loaded> operands;
  bool is_partial = false;
  /// The first assignment that the result leaves open: at first, the first that any operand does.
  std::optional<sweep::Assignment> first_unknown;

 private:
  Load load_;
};

}  // namespace bddstream::detail

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/archive.hpp"
#include "bddstream/logic.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"

namespace bddstream {

/// Combines streams in one pass, in memory that depends on their tables and not on their lengths.
///
///     Apply apply(readers, logic);
///     write_stream(output, apply.header(), options, [&](Writer& w) { return apply.run(w); });
///
/// An operand that lacks some of the result's levels may have to be walked twice, and so is kept in
/// an Archive as it is read.
class Apply {
 public:
  /// Nothing has been read from `operands` but their headers. Their variables are matched by name
  /// or source number. Throws if an operand would have to be reordered, which align() does.
  Apply(std::span<Reader> operands, Logic logic);

  /// The header that the result needs.
  [[nodiscard]] const Header& header() const { return header_; }

  /// Reads every operand to its end, even once the answer is known, and throws Stopped if one of
  /// them is partial.
  Handle run(Writer& writer);

  /// The same for a caller that can finish by other means: see detail/hand_over.hpp.
  Handle run_or_hand_over(Writer& writer);

 private:
  Archive& archive();
  void read_ahead(std::size_t position, Header& header);
  Handle run(Writer& writer, bool may_give_up);
  Handle walk(Writer& writer, bool may_give_up);
  bool drain_operands();

  std::span<Reader> operands_;
  Logic logic_;
  Header header_;
  std::vector<std::optional<Edge>> roots_;  // Of the operands that were read ahead.
  std::unique_ptr<Archive> archive_;
};

}  // namespace bddstream

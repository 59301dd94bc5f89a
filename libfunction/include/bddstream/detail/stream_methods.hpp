#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>

#include "bddstream/apply.hpp"
#include "bddstream/compare.hpp"
#include "bddstream/function.hpp"

// Operations on streams that choose their method. Each starts as libstream's depth-first walk,
// which gives results as its input arrives. If a table outgrows the memory, or the walk comes to
// repeat itself, the rest of the input is put into levels and swept. With
// FunctionOptions::always_sweep that happens at the start.
namespace bddstream::detail {

/// `apply` was made of `operands` and `logic`.
Handle apply_streams(Apply& apply, std::span<Reader> operands, const Logic& logic, Writer& writer,
                     const FunctionOptions& options);

/// As restrict_stream.
Handle restrict_streamed(Reader& reader, const std::map<Level, bool>& fixed, Writer& writer,
                         const FunctionOptions& options);

/// As join_slices.
Handle join_streams(Writer& writer, std::size_t count,
                    const std::function<Reader(std::size_t)>& open, const FunctionOptions& options);

/// As first_difference, for two readers.
std::optional<Difference> compare_streams(std::span<Reader> pair, Archive& archive,
                                          const FunctionOptions& options);

}  // namespace bddstream::detail

#pragma once

#include <string>
#include <vector>

#include "bddstream/apply.hpp"
#include "tests/support/stream_model.hpp"

namespace bddstream::testing {

WriterOptions with_table(std::uint64_t table, bool binary = false);

/// Drives the writer over a truth table, passing over the levels that do not matter.
std::string write_table(const model::Table& table, const WriterOptions& options,
                        const Header& header = {});

std::string apply_to(const std::vector<std::string>& streams, const Logic& logic,
                     const WriterOptions& options, const ReaderOptions& reading = {});
std::string copy_of(const std::string& stream, const WriterOptions& options);
std::string relayed(const std::string& stream, const WriterOptions& options,
                    bool complement = false);

/// The message with which a stream is refused, or "accepted".
std::string refusal_of(const std::string& stream);

}  // namespace bddstream::testing

#pragma once

#include "bddstream/output.hpp"
#include "bddstream/reader.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream {

/// Passes a stream on token for token, validated and with its header and MaxID, in the form and
/// within the size that `options` give. It needs no output table. The caller commits the Output.
Progress relay(Reader& reader, Output& output, const WriterOptions& options,
               bool complement = false);

}  // namespace bddstream

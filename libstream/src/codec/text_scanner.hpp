#pragma once

#include "decoder.hpp"

namespace bddstream::detail {

/// Decodes text as writers space it, with IDs of up to seven digits, much faster than TextDecoder.
/// It starts and stops between tokens, and leaves anything else, faults included, to TextDecoder.
void scan_usual_text(Decoding& work, bool use_vectors);

}  // namespace bddstream::detail

#pragma once

#include "decoder.hpp"

namespace bddstream::detail {

/// Whether scan_usual_text can use vectors here. BDDSTREAM_PORTABLE in the environment says no.
bool has_vector_scanner();

/// Decodes text as writers space it, with IDs of up to seven digits, much faster than TextDecoder.
/// It starts and stops between tokens, and leaves anything else, faults included, to TextDecoder.
void scan_usual_text(Decoding& work, bool use_vectors);

}  // namespace bddstream::detail

#pragma once

#include <optional>
#include <string>

#include "bddstream/error.hpp"
#include "bddstream/reader.hpp"

namespace bddstream::detail {

/// How many variables an answer ranges over, once the stream has been read down to `deepest`.
inline Level vars_for_answer(const Reader& reader, std::optional<Level> wanted, Level deepest) {
  if (wanted && *wanted < deepest) {
    throw Error(reader.name() + ": the stream reaches x" + std::to_string(deepest) +
                ", so it has more than " + std::to_string(*wanted) + " variables");
  }
  return wanted.value_or(std::max(reader.vars(), deepest));
}

}  // namespace bddstream::detail

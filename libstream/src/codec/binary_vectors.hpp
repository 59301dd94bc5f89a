#pragma once

#include <cstddef>
#include <cstdint>

#include "bddstream/detail/token.hpp"
#include "bit_packer.hpp"

// Whole groups of the binary form, each in one vector. Both functions need may_use_vectors(), and
// return how many groups they took. They leave to the codec's own loops a group that has an unusual
// operation, or in which IDs get wider.

namespace bddstream::detail {

struct Unpacking {
  const char* bytes;
  std::size_t position;  ///< In bits, as is `end`.
  std::size_t end;
  std::uint32_t highest_id;
};

std::size_t unpack_groups(Unpacking& from, std::size_t groups, Token* out);

struct Packing {
  BitPacker packer;
  char* out;
  std::uint32_t highest_id;
};

std::size_t pack_groups(const Token* tokens, std::size_t groups, Packing& to);

}  // namespace bddstream::detail

#include "bddstream/detail/fingerprint.hpp"

namespace bddstream::detail {

// FNV-1a with 128 bits.
std::string fingerprint(std::string_view text) {
  __extension__ using Wide = unsigned __int128;
  constexpr Wide kPrime = Wide{1} << 88 | 0x13B;
  Wide hash = Wide{0x6C62272E07BB0142} << 64 | 0x62B821756295C58D;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * kPrime;
  std::string digits;
  for (int shift = 124; shift >= 0; shift -= 4) {
    digits += "0123456789abcdef"[static_cast<unsigned>(hash >> shift) & 15];
  }
  return digits;
}

}  // namespace bddstream::detail

#pragma once

#include <boost/crc.hpp>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/input.hpp"

namespace bddstream::reach {

/// A CRC-32 of bytes that may come in pieces.
class Checksum {
 public:
  void add(std::string_view bytes) { crc_.process_bytes(bytes.data(), bytes.size()); }

  /// Eight hexadecimal digits.
  [[nodiscard]] std::string text() const;

 private:
  boost::crc_32_type crc_;
};

/// The contents of a checkpoint's checkpoint.txt.
struct CheckpointIndex {
  std::string circuit;                ///< Its fingerprint.
  std::uint64_t first_open_step = 0;  ///< No step before this one can be bad.

  /// By file name, the checksums that the file may have: of its last contents, and of the contents
  /// that those were to replace. Version 1 has no such list.
  std::optional<std::map<std::string, std::vector<std::string>>> checksums;
};

/// Reads version 1 or 2. Throws an Error if the file is damaged, or of a later version.
CheckpointIndex read_checkpoint_index(Input& input);

/// Writes version 2, and so needs the checksums.
std::string format_checkpoint_index(const CheckpointIndex& index);

}  // namespace bddstream::reach

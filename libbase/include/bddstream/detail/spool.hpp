#pragma once

#include <functional>
#include <memory>
#include <string>

#include "bddstream/input.hpp"
#include "bddstream/output.hpp"
#include "bddstream/temp_file.hpp"

namespace bddstream::detail {

/// Bytes that wait in a temporary file, until the last of their readers is gone.
class Spool {
 public:
  /// Keeps all that `write` puts out. `name` is for messages.
  Spool(std::string name, const std::function<void(Output&)>& write);

  /// Reads them from the start.
  [[nodiscard]] Input open() const;

 private:
  std::string name_;
  std::shared_ptr<TempFile> file_ = std::make_shared<TempFile>();
};

}  // namespace bddstream::detail

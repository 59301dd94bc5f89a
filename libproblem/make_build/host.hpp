#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "bddstream/writer.hpp"

namespace bddstream::make_build {

/// What a build needs of the command that runs it: everything that speaks to the user.
class Host {
 public:
  virtual ~Host() = default;

  virtual void notice(std::string_view message) = 0;

  /// Writes the stream that `drive` gives. If that is partial, it throws Stopped afterwards.
  virtual void write(const std::string& path, const Header& header, const WriterOptions& options,
                     const std::function<Handle(Writer&)>& drive) = 0;
};

}  // namespace bddstream::make_build

#pragma once

#include "libproblem/make_build/host.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Lets a build speak through the command's console.
class CommandHost : public make_build::Host {
 public:
  explicit CommandHost(Invocation& invocation) : invocation_(invocation) {}

  void notice(std::string_view message) override { invocation_.notice(message); }

  void write(const std::string& path, const Header& header, const WriterOptions& options,
             const std::function<Handle(Writer&)>& drive) override;

 private:
  Invocation& invocation_;
};

}  // namespace bddstream::tools

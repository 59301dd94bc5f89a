#pragma once

#include "bddstream/writer.hpp"
#include "libproblem/build/host.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// Lets a build speak through the command's console.
class CommandHost : public build::Host {
 public:
  explicit CommandHost(Invocation& invocation) : invocation_(invocation) {}

  void notice(std::string_view message) override { invocation_.notice(message); }

  void progress(const std::function<std::string()>& status) override {
    invocation_.progress(status);
  }

  void write(const std::string& path, const Header& header, const WriterOptions& options,
             const std::function<Handle(Writer&)>& drive) override {
    Output output = Output::create(path);
    const Progress result = write_stream(output, header, options, drive);
    output.commit();
    if (result.stopped != StopReason::none) throw Stopped(result.stopped);
  }

 private:
  Invocation& invocation_;
};

}  // namespace bddstream::tools

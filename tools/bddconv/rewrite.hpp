#pragma once

#include <functional>
#include <optional>

#include "bddstream/reader.hpp"
#include "bddstream/writer.hpp"
#include "libformats/convert/diagram.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

struct StreamForm {
  bool binary = false;
  std::optional<std::uint64_t> table = {};  ///< Unless --table gives one.
};

/// Writes the result as a stream, whose table does not grow under --plain.
int write_anew(Invocation& call, const Header& header, const StreamForm& form,
               const std::function<Handle(Writer&)>& drive);

/// Writes a format that is no stream, within --limit. Returns the exit status.
int write_text(Invocation& call, const std::string& format, bool is_complete,
               const std::function<void(const convert::TextSink&)>& write);

/// One stream to one stream, in one pass unless it has to be read whole.
int pass_on(Invocation& call, Reader reader, const StreamForm& form);

}  // namespace bddstream::tools

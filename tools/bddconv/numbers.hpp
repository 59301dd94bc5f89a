#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bddstream/reader.hpp"
#include "tools/common/command.hpp"

namespace bddstream::tools {

/// A conversion whose first input is a number stream or a DDDMP file with numeric leaves. Each of
/// its functions goes by way of a stream.
class NumberConversion {
 public:
  NumberConversion(Invocation& call, std::string format);

  void add_dddmp(Input& input, const std::string& name);
  void add_stream(Reader reader, const std::string& name);

  /// Returns the exit status.
  int write();

 private:
  struct Root {
    std::string name;
    std::function<Reader()> open;  ///< For one call.
  };

  Invocation& call_;
  std::string format_;
  std::vector<Root> roots_;
};

}  // namespace bddstream::tools

#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace bddstream::tools {

/// Copies bytes to several outputs, each opened and written by a thread of its own. The writer
/// waits only while every reader is behind, so a reader that wants more always gets it.
class FanOut {
 public:
  explicit FanOut(const std::vector<std::string>& paths);
  FanOut(const FanOut&) = delete;
  FanOut& operator=(const FanOut&) = delete;

  /// Without finish(), files are abandoned and pipes are cut.
  ~FanOut();

  /// A reader that leaves is dropped. Throws BrokenPipe when all have left, and any other failure
  /// of an output as it was thrown.
  void write(std::string_view bytes);

  /// Waits until every output has all the bytes and is committed, or for a moment past a request to
  /// stop. Returns the outputs whose readers did not take their copy.
  std::vector<std::string> finish();

 private:
  class Hub;
  std::shared_ptr<Hub> hub_;
};

}  // namespace bddstream::tools

#pragma once

#include <memory>
#include <string>

#include "bddstream/detail/descriptor.hpp"

namespace bddstream::detail {

/// A regular file that takes its name, in one step, only when it is whole. Until then it has no
/// name at all, or a hidden one on file systems that cannot do that, such as NFS.
class StagedFile {
 public:
  explicit StagedFile(std::string name);
  ~StagedFile();

  [[nodiscard]] int get() const { return file_.get(); }
  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] std::string folder() const;

  /// Waits until the bytes are on the disk, which must come before publish().
  void sync();
  void publish();

 private:
  class HiddenName;

  [[nodiscard]] bool link_as(const std::string& path) const;

  std::string name_;
  std::string target_;  ///< name_ with symbolic links followed, so that they survive.
  std::unique_ptr<HiddenName> hidden_;
  Descriptor file_;
};

}  // namespace bddstream::detail

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bddstream/detail/descriptor.hpp"
#include "libproblem/make_build/resources.hpp"

namespace bddstream::make_build {

/// A build folder, locked for as long as this or any process that it starts lives. Its manifest
/// says which build it holds and lists the files that are the build's; no others are ever touched.
class Folder {
 public:
  /// Makes the folder if need be. Throws if another build is using it.
  explicit Folder(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path(std::string_view file) const;
  [[nodiscard]] bool has(std::string_view file) const;

  /// What was left to make, if the folder holds this very build, ready to be taken up again.
  [[nodiscard]] std::optional<Workload> workload_of(std::string_view fingerprint) const;

  /// Removes the build that is there, and lists `files` for a new one. If one of them exists and is
  /// not the old build's, it throws before anything is removed.
  void claim(std::string fingerprint, std::vector<std::string> files);

  /// Records that everything is written that make needs.
  void hand_over(const Workload& workload);

  void write(std::string_view file, std::string_view text) const;

  /// Removes the intermediate files, and their folder unless it holds others.
  void clear_work() const;

 private:
  void lock();
  void read_manifest();
  void write_manifest() const;
  void remove(std::string_view file) const;

  std::string path_;
  detail::Descriptor lock_;
  std::string fingerprint_;
  std::optional<Workload> workload_;
  std::vector<std::string> files_;
};

void move_file(const std::string& from, const std::string& to);

}  // namespace bddstream::make_build

#include "libproblem/make_build/folder.hpp"

#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <unordered_set>

#include "bddstream/line_reader.hpp"
#include "bddstream/output.hpp"
#include "bddstream/text.hpp"
#include "libproblem/make_build/layout.hpp"

namespace bddstream::make_build {
namespace {

constexpr std::string_view kFolderMark = "bddbuild folder ";
constexpr std::string_view kFolderVersion = "1";

bool matches(const char* pattern, const std::string& name) {
  return fnmatch(pattern, name.c_str(), FNM_PATHNAME) == 0;
}

/// Whatever a manifest says, only these names are ever deleted.
bool can_be_ours(const std::string& file) {
  using namespace layout;
  const std::array names = {kMakefile, kSettings,  kNetwork, kOrder,
                            kOutputs,  kDontCares, kNets,    kWork};
  return std::ranges::count(names, file) != 0 || matches("out/[0-9]*.bdd", file);
}

void make_directory(const std::string& path) {
  std::error_code failure;
  std::filesystem::create_directories(path, failure);
  if (failure) throw Error(path + ": cannot make the folder: " + failure.message());
}

Error foreign_file(const std::string& path) {
  return Error{path + ": bddbuild did not make this and will not replace it; use another folder"};
}

}  // namespace

Folder::Folder(std::string path) : path_(std::move(path)) {
  make_directory(path_);
  lock();
  read_manifest();
}

// The descriptor is left open across exec, so jobs that outlive a killed build keep the next one
// out. The short wait is for those that are just dying.
void Folder::lock() {
  constexpr int kAttempts = 100;
  constexpr int kPauseMilliseconds = 20;
  lock_ = detail::Descriptor(open(path(layout::kLock).c_str(), O_WRONLY | O_CREAT, DEFFILEMODE));
  if (!lock_) throw error_from_errno(path(layout::kLock), "create");
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    // A file system that has no locks is no reason not to build.
    if (flock(lock_.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    poll(nullptr, 0, kPauseMilliseconds);
  }
  throw Error(path_ + ": another build is using this folder; wait for it, or use another folder");
}

std::string Folder::path(std::string_view file) const {
  return path_ + (path_.ends_with('/') ? "" : "/") + std::string(file);
}

bool Folder::has(std::string_view file) const {
  std::error_code absent;
  return exists(std::filesystem::symlink_status(path(file), absent));
}

void Folder::read_manifest() {
  if (!has(layout::kManifest)) return;
  Input input = Input::open(path(layout::kManifest));
  if (input.peek(kFolderMark.size()) != kFolderMark) throw foreign_file(input.name());
  LineReader lines(input);
  if (trim(lines.next().value_or(kFolderMark).substr(kFolderMark.size())) != kFolderVersion) {
    throw lines.error("a later version of bddbuild made this folder; use another folder");
  }
  while (auto line = lines.next()) {
    const std::string_view key = take_word(*line);
    const std::string value(take_word(*line));
    if (key == "fingerprint") fingerprint_ = value;
    if (key == "file" && can_be_ours(value)) files_.push_back(value);
    if (key != "method") continue;
    const auto* const name = std::ranges::find(kSpillNames, value);
    const auto steps = parse_unsigned(take_word(*line));
    if (name == kSpillNames.end() || !steps) continue;
    workload_ = {static_cast<Spill>(name - kSpillNames.begin()), *steps};
  }
}

void Folder::write_manifest() const {
  std::string text = std::string(kFolderMark).append(kFolderVersion) + '\n';
  if (!fingerprint_.empty()) text += "fingerprint " + fingerprint_ + '\n';
  if (workload_) {
    text.append("method ").append(spill_name(workload_->method));
    text += ' ' + std::to_string(workload_->steps) + '\n';
  }
  for (const std::string& file : files_) text += "file " + file + '\n';
  write(layout::kManifest, text);
}

std::optional<Workload> Folder::workload_of(std::string_view fingerprint) const {
  const bool intact = std::ranges::all_of(files_, [&](const std::string& file) {
    return file == layout::kSettings || file == layout::kWork || file.ends_with(".bdd") ||
           has(file);
  });
  return fingerprint == fingerprint_ && intact ? workload_ : std::nullopt;
}

// Whenever this is killed, the manifest lists every file of ours, and no Makefile or index stands
// beside the streams of another build.
void Folder::claim(std::string fingerprint, std::vector<std::string> files) {
  const std::unordered_set<std::string_view> ours(files_.begin(), files_.end());
  for (const std::string& file : files) {
    if (!ours.contains(file) && has(file)) throw foreign_file(path(file));
  }
  if (!files_.empty()) {
    remove(layout::kMakefile);
    for (const std::string& file : files_) {
      if (file != layout::kWork) remove(file);
    }
    clear_work();
  }
  fingerprint_ = std::move(fingerprint);
  workload_.reset();
  files_ = std::move(files);
  write_manifest();
  make_directory(path(layout::kResults));
  make_directory(path(layout::kWork));
}

void Folder::hand_over(const Workload& workload) {
  workload_ = workload;
  write_manifest();
}

void Folder::write(std::string_view file, std::string_view text) const {
  Output output = Output::create(path(file));
  output.write(text);
  output.commit();
}

void Folder::remove(std::string_view file) const {
  if (unlink(path(file).c_str()) != 0 && errno != ENOENT) {
    throw error_from_errno(path(file), "remove");
  }
}

void Folder::clear_work() const {
  const std::string work = layout::kWork;
  std::error_code absent;
  for (const char* pattern : {"[nos][0-9]*.done", "[no][0-9]*.bdd"}) {
    for (const auto& entry : std::filesystem::directory_iterator(path(work), absent)) {
      const std::string name = entry.path().filename();
      if (matches(pattern, name)) remove(std::string(work).append("/").append(name));
    }
  }
  rmdir(path(work).c_str());
}

void move_file(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) throw error_from_errno(to, "create");
}

}  // namespace bddstream::make_build

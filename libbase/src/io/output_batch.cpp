#include "bddstream/detail/output_batch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <set>
#include <span>
#include <string>
#include <utility>

#include "../tuning.hpp"
#include "staged_file.hpp"

namespace bddstream::detail {
namespace {

thread_local OutputBatch* current_batch = nullptr;

/// The first sync commits the file system's journal for all, which leaves little to the others.
void publish_together(std::span<const std::unique_ptr<StagedFile>> files) {
  for (const auto& file : files) sync_file_range(file->get(), 0, 0, SYNC_FILE_RANGE_WRITE);
  for (const auto& file : files) file->sync();
  std::set<std::string> folders;
  for (const auto& file : files) {
    file->publish();
    folders.insert(file->folder());
  }
  // A folder may be closed to reading, or unable to sync. Its files are whole all the same.
  for (const std::string& path : folders) {
    const Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (folder) fsync(folder.get());
  }
}

}  // namespace

OutputBatch::OutputBatch() : outer_(std::exchange(current_batch, this)) {}

OutputBatch::~OutputBatch() {
  current_batch = outer_;
  try {
    publish();
  } catch (const std::exception&) {
    // The failure that ends the batch early is the one to report.
  }
}

void OutputBatch::publish() {
  publish_together(std::exchange(waiting_, {}));
}

void OutputBatch::commit(std::unique_ptr<StagedFile> file) {
  if (current_batch == nullptr || lseek(file->get(), 0, SEEK_CUR) > tuning::kLargestBatchedFile) {
    return publish_together({&file, 1});
  }
  current_batch->waiting_.push_back(std::move(file));
  if (current_batch->waiting_.size() == tuning::kFilesInBatch) current_batch->publish();
}

}  // namespace bddstream::detail

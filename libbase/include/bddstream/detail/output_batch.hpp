#pragma once

#include <memory>
#include <vector>

namespace bddstream::detail {

class StagedFile;

/// For writing many files. Each is synced before it takes its name, which for a small file costs
/// far more than writing it. While a batch lasts, the small files that this thread commits wait to
/// be synced together, so they may not have their names until publish().
class OutputBatch {
 public:
  OutputBatch();
  OutputBatch(const OutputBatch&) = delete;
  OutputBatch& operator=(const OutputBatch&) = delete;

  /// The files that wait are whole, so this publishes them too, but cannot report a failure.
  ~OutputBatch();

  void publish();

  /// Publishes a whole file: now, or with the thread's batch.
  static void commit(std::unique_ptr<StagedFile> file);

 private:
  std::vector<std::unique_ptr<StagedFile>> waiting_;
  OutputBatch* outer_;
};

}  // namespace bddstream::detail

#pragma once

#include <deque>
#include <filesystem>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/files/pending_file.hpp"
#include "pipeline/io/input/view.hpp"
#include "pipeline/io/output/output_options.hpp"

namespace stereofuse {

/// "left" and "right" for a pair, else the view's number.
std::string view_label(int view, int view_count);

/// The names that a job writes to: the one given, or for `Layout::separate` one for each view.
std::vector<std::filesystem::path> output_names(const std::filesystem::path& given, Layout layout,
                                                int view_count);

/// All the files of one job, which appear together or not at all.
class OutputFiles {
 public:
  OutputFiles(const OutputOptions& options, std::span<const View> views);

  /// Throws a `FileError` unless `name` may be written.
  void check(const std::filesystem::path& name) const;
  /// The file lives as long as this object. Refuses a name that the job has already taken. Safe to
  /// call from many threads.
  PendingFile& create(const std::filesystem::path& name);
  void commit();

 private:
  IfExists if_exists_;
  FileSet inputs_;
  std::mutex mutex_;
  std::set<std::filesystem::path> taken_;
  std::deque<PendingFile> files_;
};

}  // namespace stereofuse

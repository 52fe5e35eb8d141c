#pragma once

#include <mutex>
#include <vector>

#include "core/files/pending_file.hpp"
#include "core/job_control.hpp"
#include "pipeline/report/report_options.hpp"

namespace stereofuse {

class OutputFiles;

namespace report {

struct Report;

/// A job's page, from the job's start to its end. It overhears what the job tells its caller, so
/// that the page can say it too.
class ReportFile {
 public:
  /// Refuses a name that cannot be written, before any long work. `caller` must outlive this.
  ReportFile(ReportOptions options, bool overwrite, const JobControl& caller);

  [[nodiscard]] bool is_wanted() const { return options_.is_wanted(); }
  /// For the job to use in place of the caller's.
  [[nodiscard]] const JobControl& control() const { return control_; }

  /// Makes the page one of `files`, if it is wanted.
  void join(OutputFiles& files);
  /// Adds the run and the messages so far to `report`, and writes it.
  void write(Report report);

 private:
  ReportOptions options_;
  JobControl control_;
  PendingFile* file_ = nullptr;
  std::mutex mutex_;
  std::vector<Message> messages_;  ///< The first few dozen of each severity.
};

}  // namespace report
}  // namespace stereofuse

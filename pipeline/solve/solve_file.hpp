#pragma once

#include <filesystem>
#include <fstream>
#include <vector>

#include "core/files/malformed_data.hpp"
#include "core/files/pending_file.hpp"
#include "pipeline/solve/solve_run.hpp"
#include "pipeline/solve/solve_summary.hpp"

// A solve is the line "stereofuse solve VERSION", then chunks. Each has four little-endian words:
// its frames, its size when inflated, its stored size, and the CRC-32 of those three and of its
// bytes, which follow, deflated by zlib. The last has no frames, and holds the summary.

namespace stereofuse {

/// Holds only a few seconds of frames at a time.
class SolveWriter {
 public:
  SolveWriter(PendingFile& file, int view_count);

  /// The run whose last frame is the new one, for its records.
  SolveRun& add_frame();
  [[nodiscard]] std::int64_t frames() const { return frames_; }
  void finish(const SolveSummary& summary);

 private:
  void write_run();

  PendingFile& file_;
  int view_count_;
  SolveRun run_;
  std::int64_t frames_ = 0;
};

/// Checks the whole file when it opens it, and throws a `FileError` for one that is damaged.
class SolveReader {
 public:
  explicit SolveReader(std::filesystem::path file);

  [[nodiscard]] const std::filesystem::path& name() const { return name_; }
  [[nodiscard]] const SolveSummary& summary() const { return summary_; }
  /// Quickest in order.
  template <typename Record>
  std::optional<Record> find(std::int64_t frame) {
    try {
      load_run_of(frame);
      return loaded_.find<Record>(static_cast<int>(frame - first_loaded_));
    } catch (const MalformedData& cause) {
      throw damaged(cause);
    }
  }

 private:
  struct Run {
    std::int64_t first_frame = 0;
    std::streamoff offset = 0;
  };

  void check_version();
  void list_runs();
  void load_run_of(std::int64_t frame);
  [[nodiscard]] FileError damaged(const MalformedData& cause) const;

  std::filesystem::path name_;
  std::ifstream file_;
  int version_ = 0;
  SolveSummary summary_;
  std::vector<Run> runs_;
  std::int64_t first_loaded_ = 0;
  SolveRun loaded_{0};
};

}  // namespace stereofuse

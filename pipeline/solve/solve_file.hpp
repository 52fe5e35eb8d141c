#pragma once

#include <filesystem>
#include <fstream>
#include <vector>

#include "core/files/pending_file.hpp"
#include "pipeline/solve/solve_summary.hpp"
#include "pipeline/solve/solved_frame.hpp"

// A solve is the line "stereofuse solve VERSION", then chunks. Each has four little-endian words:
// its frames, its size when inflated, its stored size, and the CRC-32 of those three and of its
// bytes, which follow, deflated by zlib. The last has no frames, and holds the summary.

namespace stereofuse {

/// Holds only a few seconds of frames at a time.
class SolveWriter {
 public:
  explicit SolveWriter(PendingFile& file);

  void add(SolvedFrame frame);
  [[nodiscard]] std::int64_t frames() const { return frames_; }
  void finish(const SolveSummary& summary);

 private:
  void write_waiting();

  PendingFile& file_;
  std::vector<SolvedFrame> waiting_;
  std::int64_t frames_ = 0;
};

/// Checks the whole file when it opens it, and throws a `FileError` for one that is damaged.
class SolveReader {
 public:
  explicit SolveReader(std::filesystem::path file);

  [[nodiscard]] const std::filesystem::path& name() const { return name_; }
  [[nodiscard]] const SolveSummary& summary() const { return summary_; }
  /// Quickest in order. The frame is valid until the next call.
  const SolvedFrame& frame(std::int64_t index);

 private:
  struct Run {
    std::int64_t first_frame = 0;
    std::streamoff offset = 0;
  };

  void check_version();
  void list_runs();

  std::filesystem::path name_;
  std::ifstream file_;
  SolveSummary summary_;
  std::vector<Run> runs_;
  std::int64_t first_loaded_ = 0;
  std::vector<SolvedFrame> loaded_;
};

}  // namespace stereofuse

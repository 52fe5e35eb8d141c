#pragma once

#include <chrono>
#include <mutex>
#include <string_view>

#include "core/job_control.hpp"

namespace stereofuse::cli {

/// On standard output, at once.
void print_answer(const std::string& text);
/// Prints "stereofuse: TEXT" on standard error, as one line whatever a file's name holds.
/// It is marked in red on a terminal, unless NO_COLOR is set.
void print_error(std::string_view text);

/// Shows a running job on standard error: a bar on a terminal, and a line now and then in a log.
/// Safe to call from many threads.
class Console {
 public:
  /// A quiet console shows only warnings.
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  void show(const Message& message);
  void show(const Progress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  void erase_bar();

  bool quiet_;
  bool on_terminal_;

  std::mutex mutex_;
  Clock::time_point start_ = Clock::now();  ///< Of this pass over the footage.
  std::int64_t frames_done_ = 0;
  Clock::time_point last_shown_ = start_;
  Clock::time_point last_told_ = start_;
  bool bar_visible_ = false;
};

}  // namespace stereofuse::cli

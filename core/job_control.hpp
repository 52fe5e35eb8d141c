#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/error.hpp"

namespace stereofuse {

enum class Severity { note, warning };

/// One line for the user: something that was guessed, skipped or done another way.
struct Message {
  Severity severity = Severity::note;
  std::string text;
};

struct Progress {
  std::int64_t frames_done = 0;
  std::optional<std::int64_t> frames_expected;
};

/// A running job's link to its caller. Any callback may be empty, and may be called from any
/// thread.
struct JobControl {
  int threads = 0;  ///< 0 uses every core.
  std::function<void(const Message&)> on_message;
  std::function<void(const Progress&)> on_progress;
  std::function<bool()> stop_requested;

  void note(const std::string& text) const { say({Severity::note, text}); }
  void warn(const std::string& text) const { say({Severity::warning, text}); }
  void say(const Message& message) const {
    if (on_message) {
      on_message(message);
    }
  }
  void report(const Progress& progress) const {
    if (on_progress) {
      on_progress(progress);
    }
  }
  void throw_if_stopped() const {
    if (stop_requested && stop_requested()) {
      throw Cancelled();
    }
  }
  /// For work that reads again what the job tells of anyway.
  [[nodiscard]] JobControl silenced() const {
    return {.threads = threads, .stop_requested = stop_requested};
  }
  /// `threads`, or the number of cores where that is 0.
  [[nodiscard]] int thread_count() const;
};

}  // namespace stereofuse

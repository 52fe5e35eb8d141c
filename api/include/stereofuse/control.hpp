#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace stereofuse::api {

/// One line for the user about something that was guessed, skipped or done another way.
struct Message {
  bool is_warning = false;
  std::string text;  ///< Its wording may change between releases.
};

struct Progress {
  std::int64_t frames_done = 0;
  std::optional<std::int64_t> frames_expected;  ///< By the inputs' stated lengths, if any.
};

/// A running job's link to its caller. Any callback may be empty. They are called on any of the
/// job's threads, but never two at once. One that throws stops the job, which then throws the same.
struct Control {
  int threads = 0;  ///< 0 uses every core.
  std::function<void(const Message&)> on_message{};
  std::function<void(const Progress&)> on_progress{};
  /// Is asked at least once a frame. On true, the job throws `Cancelled`.
  std::function<bool()> stop_requested{};
};

}  // namespace stereofuse::api

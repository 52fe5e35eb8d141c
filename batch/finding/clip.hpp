#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "pipeline/io/input/view.hpp"

namespace stereofuse {

/// One recording or still by one camera.
struct Clip {
  enum class Kind { video, picture, raw };

  std::filesystem::path source;              ///< As `InputOptions` takes it.
  std::vector<std::filesystem::path> files;  ///< Its chapters.
  Kind kind = Kind::video;
  std::size_t root = 0;         ///< Which of the given folders it lies in.
  std::filesystem::path place;  ///< Its first file, from that folder.
  std::uintmax_t bytes = 0;

  [[nodiscard]] bool is_video() const { return kind == Kind::video; }
};

/// When a clip was recorded, in seconds by its camera's clock.
struct RecordingTime {
  double start = 0;
  double length = 0;
  bool is_tagged = true;  ///< Else it is the file's own time, which a copy may have changed.
};

/// The views in a clip, or none if it cannot be read.
std::vector<View> views_in(const Clip& clip);

/// By a still's Exif or a video's tag, or else by when the video's file was closed. Nothing if it
/// is unreadable.
std::optional<RecordingTime> recording_time(const Clip& clip);

}  // namespace stereofuse

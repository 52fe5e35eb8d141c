#pragma once

#include <cstdint>
#include <optional>

#include "video/ffmpeg/handles.hpp"
#include "video/media_info.hpp"

namespace stereofuse::ffmpeg {

/// The packets of one file's audio. Times are seconds on the view's clock.
class AudioStream {
 public:
  /// Starts somewhat before `from`, so that a decoder has settled by then.
  AudioStream(const AudioPart& part, double from);

  [[nodiscard]] const AVStream& stream() const { return *input_->streams[part_.stream]; }
  [[nodiscard]] const AudioPart& part() const { return part_; }
  [[nodiscard]] double time_of(std::int64_t stamp) const;
  /// Where the file says that its audio ends.
  [[nodiscard]] std::optional<double> stated_end() const;

  /// Replaces `packet` with the next one, which always has a `pts`. False at the end.
  bool read(AVPacket& packet);

 private:
  AudioPart part_;
  InputHandle input_;
  std::int64_t next_stamp_ = 0;
};

}  // namespace stereofuse::ffmpeg

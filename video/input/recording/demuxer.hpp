#pragma once

#include <filesystem>
#include <optional>

#include "video/ffmpeg/handles.hpp"

namespace stereofuse {

/// Seconds by which time must jump to be a break in the clock rather than a pause in the pictures.
constexpr double longest_pause = 10;

/// Reads the packets of one stream of a file. Times are the file's own, in seconds, but run on
/// through a break in a transport stream's clock.
class Demuxer {
 public:
  struct Outcome {
    bool has_packet = false;
    bool met_damage = false;
  };

  /// `input` is `file`, opened by `open_recording`.
  Demuxer(ffmpeg::InputHandle input, std::filesystem::path file, int stream);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  [[nodiscard]] const AVFormatContext& input() const { return *input_; }
  [[nodiscard]] const AVStream& stream() const { return *stream_; }
  [[nodiscard]] std::optional<double> seconds(std::int64_t timestamp) const;

  /// Reads the stream's next packet into `packet`; there is none at the end of the file.
  Outcome read(AVPacket& packet);
  /// Moves to a place at or before `time`, as far as the container knows. False where it cannot.
  bool seek(double time);

 private:
  /// True where packets are missing before this one.
  bool follow_transport_clock(AVPacket& packet);

  ffmpeg::InputHandle input_;
  std::filesystem::path file_;
  AVStream* stream_ = nullptr;
  std::optional<std::int64_t> last_dts_;
  std::int64_t frame_ticks_ = 0;
  std::int64_t clock_shift_ = 0;
};

/// Opens a file, and analyses its streams unless the header says all that decoding and timing need.
/// Analysis decodes pictures, and would be most of the time it takes to open a camera's file.
ffmpeg::InputHandle open_recording(const std::filesystem::path& file);

/// Whether a stream holds moving pictures, rather than a cover or a thumbnail.
bool is_video(const AVStream& stream);

}  // namespace stereofuse

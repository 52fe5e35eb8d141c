#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/image/geometry.hpp"
#include "core/image/pixel_format.hpp"
#include "core/view_clock.hpp"
#include "video/audio/audio_reader.hpp"
#include "video/media_info.hpp"
#include "video/output/formats.hpp"

namespace stereofuse {

/// How a file tells players that each picture holds two eyes, the left one first.
struct StereoTag {
  enum class Packing { side_by_side, top_and_bottom, rows };
  Packing packing = Packing::side_by_side;
  bool squeezed = false;  ///< Each eye is to be stretched to the size of the whole picture.
};

/// The pictures of a video stream.
struct PictureSpec {
  Size size;
  PixelFormat format;
  Rational pixel_aspect;
  Rational frame_rate{25, 1};
  std::optional<StereoTag> stereo;
  std::optional<MasteringDisplay> mastering_display;
  std::optional<ContentLight> content_light;
};

/// Limits on an H.264 stream beyond those of its pixel format.
enum class H264Limits {
  none,
  television,  ///< Level 4.1, or 4.2 above 30 frames a second, at a rate that TVs' USB ports read.
  upload,      ///< Two B-frames, and a key frame every half second.
};

struct Encoding {
  Codec codec = Codec::h264;
  std::optional<double> crf;
  std::optional<std::string> preset;
  H264Limits h264_limits = H264Limits::none;
  int threads = 0;  ///< 0 lets the encoder choose.
};

/// A view's audio, to be copied or encoded.
struct RecordedAudio {
  std::vector<AudioPart> parts;
  ViewClock clock;  ///< The parts' clock against the video's.
  bool only_aac_or_ac3 = false;
};

/// Audio that is made as the video is written.
struct GeneratedAudio {
  AudioFormat format;
  /// Gives the next samples as `AudioReader::read` does.
  std::function<std::size_t(std::span<float>)> read;
};

/// `std::monostate` for a silent video.
using AudioSpec = std::variant<std::monostate, RecordedAudio, GeneratedAudio>;

/// All that goes into a Matroska, MP4 or QuickTime file beside the frames.
struct VideoSpec {
  FileType container = FileType::matroska;
  PictureSpec picture;
  std::vector<std::string> stream_titles{""};  ///< One for each video stream; may be empty.
  Encoding encoding;
  AudioSpec audio;
  std::optional<std::string> timecode;
  double timecode_advance = 0;  ///< Seconds from the picture that `timecode` names to the first.
  std::optional<std::string> creation_time;
};

}  // namespace stereofuse

#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <tuple>
#include <vector>

#include "video/audio/audio_reader.hpp"
#include "video/ffmpeg/handles.hpp"

extern "C" {
#include <libswresample/swresample.h>
}

namespace stereofuse::ffmpeg {

/// Brings decoded audio, whose form may change on the way, to interleaved floats of one format.
class Resampler {
 public:
  /// `speed` is the source's seconds in one second of the result.
  Resampler(AudioFormat target, double speed) : target_(target), speed_(speed) {}

  /// The result is valid until the next call. Errors speak of `file`.
  std::span<const float> convert(const AVFrame& frame, const std::filesystem::path& file);
  /// How many samples of each channel are still to come from frames already given.
  [[nodiscard]] std::int64_t held_back() const;

 private:
  void configure(const AVFrame& frame, const std::filesystem::path& file);
  [[nodiscard]] int rate_scale() const;

  AudioFormat target_;
  double speed_;
  std::tuple<int, int, int> source_form_;  ///< Sample format, rate and channels.
  Handle<SwrContext, swr_free> context_;
  int converted_channels_ = 0;  ///< The source's own count, where no layouts say how to mix it.
  std::vector<float> samples_;
};

}  // namespace stereofuse::ffmpeg

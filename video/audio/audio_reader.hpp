#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/view_clock.hpp"
#include "video/media_info.hpp"

namespace stereofuse {

struct AudioFormat {
  int rate = 48000;  ///< Samples a second in each channel.
  int channels = 1;
  /// The channels' places, as in WAVE's channel mask. Without any, a source of as many channels
  /// passes unmixed.
  std::uint64_t speakers = 0;
};

/// Decodes a view's audio, across its chapters, as one run of float samples. Every sample is placed
/// by its time stamp, with silence before the audio begins and in place of what is damaged.
class AudioReader {
 public:
  /// Sample `n` is what the camera heard at `clock.view_time(n / format.rate)`, so a clock with a
  /// `start` of -10 reads from the view's tenth second.
  AudioReader(std::vector<TrackPart> parts, AudioFormat format, const ViewClock& clock);
  ~AudioReader();

  /// Fills `samples`, the channels interleaved, and returns how many it filled: fewer than there is
  /// room for only where the audio ends.
  std::size_t read(std::span<float> samples);

 private:
  class Decoder;
  std::unique_ptr<Decoder> decoder_;
  int channels_;
  std::int64_t position_ = 0;
};

}  // namespace stereofuse

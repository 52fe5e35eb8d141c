#pragma once

#include <optional>

#include "video/input/probed_track.hpp"
#include "video/input/recording/recording_track.hpp"

namespace stereofuse {

/// One video stream of one file. Times are on the file's clock.
struct ProbedStream {
  ProbedTrack probed;
  VideoReading reading;
  int index = 0;
  double first_time = 0;
  std::optional<double> end_time;
  bool is_one_picture = false;  ///< Found out only in a file with other video streams.
  /// The codec and its settings, which two files must share for one decoder to run through both.
  std::string coding;
  std::vector<unsigned> eye_views;  ///< Left first, where both of MV-HEVC's can be decoded.
};

/// Decodes one picture, since only that tells when a stream starts and how it is tagged. `opened`
/// is `bytes`, opened by `open_recording`.
ProbedStream probe_stream(ffmpeg::InputHandle opened, const ClockRun& bytes, int index,
                          const VideoReading& wanted);

/// If the stream opens with an open GOP, the time of the first of the pictures that are shown
/// before its key frame.
std::optional<double> leading_pictures_time(const ClockRun& bytes, int index);

/// A transport stream carries MVC's second eye as a stream of its own.
bool is_dependent_view(const AVStream* stream);

}  // namespace stereofuse

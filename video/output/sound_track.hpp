#pragma once

#include <memory>

#include "core/job_control.hpp"
#include "video/output/film_spec.hpp"
#include "video/output/muxer.hpp"

namespace stereofuse::ffmpeg {

/// Feeds a film's sound to its muxer. Times are seconds from the first picture.
class SoundTrack {
 public:
  virtual ~SoundTrack() = default;

  virtual void write_until(double time) = 0;
  /// Writes the rest, up to the film's `end`.
  virtual void finish(double end) = 0;
};

/// Adds the film's sound to `muxer`: copied where the container takes it, and else encoded. Gives
/// null for a mute film, and, with a warning, for sound that cannot be read.
std::unique_ptr<SoundTrack> add_sound_track(Muxer& muxer, const FilmSpec& film,
                                            const JobControl& control);

}  // namespace stereofuse::ffmpeg

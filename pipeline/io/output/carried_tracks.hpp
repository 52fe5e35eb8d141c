#pragma once

#include <span>

#include "core/job_control.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/input/view.hpp"
#include "pipeline/io/output/output_options.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse {

/// Throws a `UsageError` where the options pick a track that no view has.
void check_track_numbers(const OutputOptions& options, std::span<const View> views);

/// Gives `video` the audio, subtitles and chapters that the options ask for.
void carry_tracks(const OutputOptions& options, std::span<const View> views,
                  const Timeline& timeline, const JobControl& control, VideoSpec& video);

/// Tells of those that an output of bare frames leaves out.
void note_tracks_left_out(const OutputOptions& options, std::span<const View> views,
                          const JobControl& control);

}  // namespace stereofuse

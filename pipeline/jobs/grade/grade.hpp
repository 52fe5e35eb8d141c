#pragma once

#include <optional>

#include "core/colour/rgb.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"

namespace stereofuse {

struct GradeOptions {
  InputOptions input;  ///< With one source.
  Excerpt excerpt;
  FrontEndOptions front_end;
  double smoothing = 4;  ///< Seconds of footage that a measured white balance draws on.
  OutputOptions output;
};

struct GradeResult {
  /// The light that the white balance undid, in linear RGB with green at 1; a video's mean.
  std::optional<Rgb> illuminant;
  WrittenOutput output;
};

/// Takes one picture or video through the front end.
GradeResult grade(const GradeOptions& options, const JobControl& control);

}  // namespace stereofuse

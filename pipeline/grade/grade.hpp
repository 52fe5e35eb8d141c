#pragma once

#include <optional>

#include "core/job_control.hpp"
#include "core/rgb.hpp"
#include "pipeline/front_end/front_end_options.hpp"
#include "pipeline/input/input_options.hpp"
#include "pipeline/input/timeline.hpp"
#include "pipeline/output/delivery.hpp"

namespace stereofuse {

struct GradeOptions {
  InputOptions input;  ///< With one source.
  Excerpt excerpt;
  FrontEndOptions front_end;
  double smoothing = 4;  ///< Seconds of footage that a measured white balance draws on.
  OutputOptions output;
};

struct GradeResult {
  /// The light that the white balance undid, in linear RGB with green at 1; a film's mean.
  std::optional<Rgb> illuminant;
  Delivered output;
};

/// Takes one picture or film through the front end.
GradeResult grade(const GradeOptions& options, const JobControl& control);

}  // namespace stereofuse

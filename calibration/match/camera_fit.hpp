#pragma once

#include <optional>
#include <span>
#include <vector>

#include "calibration/correction/correction.hpp"
#include "calibration/match/colour_sample.hpp"

namespace stereofuse {

enum class FitFreedom {
  full,
  simple,  ///< White balance and curves, little else, for a few samples from far-apart cameras.
};

struct CameraFit {
  /// How the camera differs from its target at the frames' usual exposure.
  Correction colour_model;
  /// For each frame, the gain to put on the colour model's field.
  std::vector<Rgb> gains;
};

/// Learns one camera's difference from another, from the samples of one or more frames, each of
/// which may have its own exposure and white balance. Nothing where the samples are too few.
///
/// The model is a white balance, a matrix, a curve for each channel, shifts by hue and by k-means
/// cluster in Lab, and a smooth gain over the picture. The fit ignores samples that disagree with
/// the rest, and uses only as much of each part as samples held out from it bear out.
std::optional<CameraFit> fit_camera(std::span<const ColourSamples> frames,
                                    FitFreedom model = FitFreedom::full);

}  // namespace stereofuse

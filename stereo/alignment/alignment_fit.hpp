#pragma once

#include <optional>
#include <span>

#include "stereo/alignment/misalignment.hpp"

namespace stereofuse {

struct AlignmentFit {
  Misalignment misalignment;
  PointMatches inliers;
  float scatter = 0;  ///< The spread of the inliers' vertical disparity once aligned.
};

/// Finds a pair's misalignment from matches in isotropic coordinates, many of which may be wrong.
/// `pixel` is the size of the pixels that they were measured in. Nothing where too few agree.
std::optional<AlignmentFit> fit_alignment(std::span<const PointMatch> matches, float pixel);

/// Adds those of `matches` that the fit explains.
void add_inliers(AlignmentFit& fit, std::span<const PointMatch> matches, float pixel);

/// The root mean square of what the two would change differently, vertically, at these matches.
float vertical_difference(const Misalignment& one, const Misalignment& other,
                          std::span<const PointMatch> matches);

}  // namespace stereofuse

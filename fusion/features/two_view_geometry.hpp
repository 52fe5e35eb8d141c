#pragma once

#include <array>
#include <optional>

#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// A projective map between the positions of two pictures.
struct Homography {
  std::array<double, 9> rows{1, 0, 0, 0, 1, 0, 0, 0, 1};

  /// Always finite: a position beyond the map's horizon lands far outside the picture.
  Point operator()(Point position) const;
  /// How many times larger a small patch at `position` becomes; negative where it is mirrored.
  [[nodiscard]] double area_scale(Point position) const;
};

struct HomographyFit {
  Homography second_from_first;
  PointMatches inliers;
};

/// The homography that most matches follow to within `tolerance`, a distance between positions.
/// Nothing where there is none, or it would mirror or crush the picture.
std::optional<HomographyFit> fit_homography(const PointMatches& matches, float tolerance);

/// The most matches that one pair of cameras could have seen, to within `tolerance` of their
/// epipolar lines. Any seven fit, so a small count proves nothing.
PointMatches epipolar_inliers(const PointMatches& matches, float tolerance);

/// Keeps one match for each spot, and only those whose neighbours in one picture are also their
/// neighbours in the other, as is seldom so of a chance match.
PointMatches coherent_matches(const PointMatches& matches);

/// The fraction of a picture that the matches' convex hull covers, in the one where that is less.
float covered_fraction(const PointMatches& matches);

}  // namespace stereofuse

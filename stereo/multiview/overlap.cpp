#include "stereo/multiview/overlap.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fusion/features/two_view_geometry.hpp"

namespace stereofuse {
namespace {

constexpr float flow_radius = 0.06F;  // The parallax that optical flow makes up for with ease.
constexpr float epipolar_tolerance = 0.006F;
constexpr int min_homography_matches = 12;
constexpr int min_epipolar_matches = 20;  // A line is easier to hit by chance than a point.

bool is_convincing(const PointMatches& inliers, int minimum, const PointMatches& all) {
  // Matches huddled in less of the picture may be a logo, or one of two like objects.
  constexpr float min_covered_fraction = 0.03F;
  return std::ssize(inliers) >= minimum && 2 * inliers.size() > all.size() &&
         covered_fraction(inliers) >= min_covered_fraction;
}

/// A homography that was found on one wall says nothing of the rest of the room.
bool holds_across_overlap(const HomographyFit& fit) {
  constexpr Size grid{24, 24};
  constexpr float min_proven_fraction = 0.25F;
  PointMatches shared;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const Point here = normalise(point(x, y), grid);
      const Point there = fit.second_from_first(here);
      if (std::max(std::abs(there.x), std::abs(there.y)) < 1) {
        shared.push_back({here, there});
      }
    }
  }
  return covered_fraction(fit.inliers) >= min_proven_fraction * covered_fraction(shared);
}

}  // namespace

std::optional<Overlap> verify_overlap(int first, int second, const PointMatches& matches) {
  const PointMatches coherent = coherent_matches(matches);
  const std::optional<HomographyFit> fit = fit_homography(coherent, flow_radius);
  const bool is_flat = fit && is_convincing(fit->inliers, min_homography_matches, coherent);
  PointMatches landmarks = epipolar_inliers(coherent, epipolar_tolerance);
  if (is_flat && holds_across_overlap(*fit)) {
    return Overlap{{first, second, fit->second_from_first}, static_cast<int>(fit->inliers.size())};
  }
  if (!is_convincing(landmarks, min_epipolar_matches, coherent)) {
    if (!is_flat) {
      return std::nullopt;
    }
    landmarks = fit->inliers;
  }
  const int count = static_cast<int>(landmarks.size());
  return Overlap{{first, second, nullptr, std::move(landmarks)}, count};
}

}  // namespace stereofuse

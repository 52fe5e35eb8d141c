#include "stereo/multiview/overlap.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fusion/two_view_geometry.hpp"

namespace stereofuse {
namespace {

constexpr float flow_reach = 0.06F;  // The parallax that optical flow makes up for with ease.
constexpr float epipolar_tolerance = 0.006F;
constexpr int least_homography_matches = 12;
constexpr int least_epipolar_matches = 20;  // A line is easier to hit by chance than a point.

bool is_convincing(const PointMatches& inliers, int least, const PointMatches& all) {
  // Matches huddled in less of the picture may be a logo, or one of two like objects.
  constexpr float least_covered_share = 0.03F;
  return std::ssize(inliers) >= least && 2 * inliers.size() > all.size() &&
         covered_share(inliers) >= least_covered_share;
}

/// A homography that was found on one wall says nothing of the rest of the room.
bool holds_across_overlap(const HomographyFit& fit) {
  constexpr Size grid{24, 24};
  constexpr float least_proven_share = 0.25F;
  PointMatches shared;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const Point here = place_of(point(x, y), grid);
      const Point there = fit.second_from_first(here);
      if (std::max(std::abs(there.x), std::abs(there.y)) < 1) {
        shared.push_back({here, there});
      }
    }
  }
  return covered_share(fit.inliers) >= least_proven_share * covered_share(shared);
}

}  // namespace

std::optional<Overlap> verify_overlap(int first, int second, const PointMatches& matches) {
  const PointMatches coherent = coherent_matches(matches);
  const std::optional<HomographyFit> fit = fit_homography(coherent, flow_reach);
  const bool is_flat = fit && is_convincing(fit->inliers, least_homography_matches, coherent);
  PointMatches landmarks = epipolar_inliers(coherent, epipolar_tolerance);
  if (is_flat && holds_across_overlap(*fit)) {
    return Overlap{{first, second, fit->second_from_first}, static_cast<int>(fit->inliers.size())};
  }
  if (!is_convincing(landmarks, least_epipolar_matches, coherent)) {
    if (!is_flat) {
      return std::nullopt;
    }
    landmarks = fit->inliers;
  }
  const int count = static_cast<int>(landmarks.size());
  return Overlap{{first, second, nullptr, std::move(landmarks)}, count};
}

}  // namespace stereofuse

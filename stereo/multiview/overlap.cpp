#include "stereo/multiview/overlap.hpp"

#include <utility>

#include "fusion/two_view_geometry.hpp"

namespace stereofuse {
namespace {

constexpr float flow_reach = 0.06F;  // The parallax that optical flow makes up for with ease.
constexpr float epipolar_tolerance = 0.006F;
constexpr int least_dense_matches = 12;
constexpr int least_sparse_matches = 20;
/// Matches huddled in less of the picture may be a logo, or one of two like objects.
constexpr float least_covered_share = 0.03F;

}  // namespace

std::optional<Overlap> verify_overlap(int first, int second, const PointMatches& matches) {
  const PointMatches coherent = coherent_matches(matches);
  PointMatches landmarks = epipolar_inliers(coherent, epipolar_tolerance);
  const int landmark_count = static_cast<int>(landmarks.size());
  if (const std::optional<HomographyFit> fit = fit_homography(coherent, flow_reach)) {
    const int count = static_cast<int>(fit->inliers.size());
    if (count >= least_dense_matches && 2 * count > std::ssize(coherent) &&
        covered_share(fit->inliers) >= least_covered_share) {
      return Overlap{{first, second, fit->second_from_first}, count};
    }
  }
  if (landmark_count >= least_sparse_matches && 2 * landmarks.size() > coherent.size() &&
      covered_share(landmarks) >= least_covered_share) {
    return Overlap{{first, second, nullptr, std::move(landmarks)}, landmark_count};
  }
  return std::nullopt;
}

}  // namespace stereofuse

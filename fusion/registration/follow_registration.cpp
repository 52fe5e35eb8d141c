#include "fusion/registration/follow_registration.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>
#include <vector>
#include "core/statistics.hpp"
#include "fusion/registration/projection.hpp"

namespace stereofuse {

std::optional<Homography> follow_registration(const MaskedGrey& fixed, const MaskedGrey& moving,
                                              const Homography& moving_from_fixed) {
  constexpr int corner_count = 250;
  constexpr std::size_t min_corners = 20;
  constexpr int rounds = 8;
  PointMatches matches = track_between(fixed, moving, moving_from_fixed, corner_count);
  if (matches.size() < min_corners) {
    return std::nullopt;
  }
  const Homography back = inverse(moving_from_fixed);
  for (PointMatch& match : matches) {
    match.second = back(match.second);
  }
  const auto median_miss = [&](const Homography& change) {
    std::vector<float> misses;
    for (const PointMatch& match : matches) {
      misses.push_back(squared_length(change(match.first) - match.second));
    }
    return std::sqrt(median(std::move(misses)));
  };

  // An affine change, by reweighted least squares.
  const float noise = 0.1F / static_cast<float>(fixed.levels.width());
  Homography change;
  for (int round = 0; round < rounds; ++round) {
    const float scale = 2 * median_miss(change) + noise;
    cv::Matx33d normal;
    cv::Matx32d sums;
    for (const auto& [first, second] : matches) {
      const double weight = inlier_weight(squared_length(change(first) - second) / square(scale));
      const cv::Matx31d terms(first.x, first.y, 1);
      normal += weight * terms * terms.t();
      sums += weight * terms * cv::Matx12d(second.x, second.y);
    }
    const cv::Matx23d rows = normal.solve(sums, cv::DECOMP_SVD).t();
    std::copy_n(rows.val, 6, change.rows.begin());
  }
  constexpr double max_zoom = 1.5;
  const double zoom = change.area_scale({});
  if (zoom > max_zoom || zoom < 1 / max_zoom) {
    return std::nullopt;
  }
  return median_miss({}) < 2 * median_miss(change) + noise ? moving_from_fixed
                                                           : moving_from_fixed * change;
}

}  // namespace stereofuse

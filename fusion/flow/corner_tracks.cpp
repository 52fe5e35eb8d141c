#include "fusion/flow/corner_tracks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/features2d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "fusion/features/features.hpp"
#include "fusion/flow/dense_flow.hpp"
#include "fusion/flow/rough_map.hpp"

namespace stereofuse {
namespace {

constexpr int patch_radius = 7;

/// The strongest corner in each cell of a grid.
std::vector<Point> spread_corners(const GreyBytes& picture, int count) {
  constexpr int min_contrast = 6;
  std::vector<cv::KeyPoint> corners;
  cv::FAST(as_mat(picture), corners, min_contrast);
  const int side =
      1 + static_cast<int>(std::sqrt(static_cast<double>(picture.size().area()) / count));
  Image<const cv::KeyPoint*> strongest({picture.width() / side + 1, picture.height() / side + 1});
  for (const cv::KeyPoint& corner : corners) {
    const cv::KeyPoint*& best =
        strongest(static_cast<int>(corner.pt.x) / side, static_cast<int>(corner.pt.y) / side);
    best = best == nullptr || corner.response > best->response ? &corner : best;
  }
  std::vector<Point> kept;
  for (const cv::KeyPoint* corner : strongest.pixels()) {
    if (corner != nullptr) {
      kept.push_back({corner->pt.x, corner->pt.y});
    }
  }
  return kept;
}

GreyBytes halved(const GreyBytes& picture) {
  GreyBytes half({(picture.width() + 1) / 2, (picture.height() + 1) / 2});
  cv::pyrDown(as_mat(picture), as_mat(half));
  return half;
}

}  // namespace

PointMatches track_corners(Image<float> first, Image<float> second,
                           const CoordinateMap& second_from_first, int count) {
  const Size size = first.size();
  const RoughMap rough(second_from_first, size);
  rough.overlay(first, second);
  const auto [from, to] = in_like_tones(first, second);
  const DenseFlow flow = find_flow(halved(from), halved(to), FlowEffort::standard);
  const auto patch_is_shared = [&](Point centre) {
    constexpr float radius = patch_radius;
    return std::ranges::all_of(
        std::array<Point, 4>{
            {{-radius, -radius}, {radius, -radius}, {-radius, radius}, {radius, radius}}},
        [&](Point corner) {
          const Point at = centre + corner;
          return first.contains(at) && first(static_cast<int>(at.x), static_cast<int>(at.y)) >= 0;
        });
  };
  PointMatches seeds;
  for (const Point corner : spread_corners(from, count)) {
    const int x = static_cast<int>(corner.x) / 2;
    const int y = static_cast<int>(corner.y) / 2;
    const Point there = corner + flow.forward(x, y) * 2;
    if (flow.confidence(x, y) > 0.25F && patch_is_shared(corner) && patch_is_shared(there)) {
      seeds.push_back({normalise(corner, size), normalise(there, size)});
    }
  }
  PointMatches matches = refine_matches(from, to, seeds);
  for (PointMatch& match : matches) {
    match.second = normalise(rough(pixel_at(match.second, size)), size);
  }
  return matches;
}

}  // namespace stereofuse

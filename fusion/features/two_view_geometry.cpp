#include "fusion/features/two_view_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>

#include "core/statistics.hpp"
#include "fusion/features/opencv_points.hpp"

namespace stereofuse {
namespace {

// OpenCV's RANSAC seeds itself alike on every call, so the fits repeat.
constexpr int max_trials = 3000;
constexpr double confidence = 0.999;

PointMatches chosen(const PointMatches& matches, const std::vector<std::uint8_t>& is_chosen) {
  PointMatches kept;
  for (std::size_t i = 0; i < is_chosen.size(); ++i) {
    if (is_chosen[i] != 0) {
      kept.push_back(matches[i]);
    }
  }
  return kept;
}

cv::Vec3d projected(const Homography& map, Point position) {
  return cv::Matx33d(map.rows.data()) * cv::Vec3d(position.x, position.y, 1);
}

}  // namespace

Point Homography::operator()(Point position) const {
  constexpr double min_depth = 1e-3;
  const cv::Vec3d ray = projected(*this, position);
  const double depth = std::max(ray[2], min_depth);
  return {static_cast<float>(ray[0] / depth), static_cast<float>(ray[1] / depth)};
}

double Homography::area_scale(Point position) const {
  return cv::determinant(cv::Matx33d(rows.data())) / std::pow(projected(*this, position)[2], 3);
}

std::optional<HomographyFit> fit_homography(const PointMatches& matches, float tolerance) {
  constexpr std::size_t min_matches = 5;
  constexpr double largest_scale = 25;
  if (matches.size() < min_matches) {
    return std::nullopt;
  }
  std::vector<std::uint8_t> is_inlier;
  const cv::Mat found = cv::findHomography(ends_of(matches, &PointMatch::first),
                                           ends_of(matches, &PointMatch::second), cv::RANSAC,
                                           tolerance, is_inlier, max_trials, confidence);
  HomographyFit fit{.inliers = chosen(matches, is_inlier)};
  if (found.empty() || fit.inliers.size() < min_matches) {
    return std::nullopt;
  }
  Homography& map = fit.second_from_first;
  std::copy_n(found.ptr<double>(), map.rows.size(), map.rows.begin());
  // The matrix's sign is free; the one wanted puts the matches before the horizon.
  if (projected(map, fit.inliers.front().first)[2] < 0) {
    std::ranges::transform(map.rows, map.rows.begin(), std::negate());
  }
  const bool is_plausible = std::ranges::all_of(fit.inliers, [&](const PointMatch& match) {
    const double scale = map.area_scale(match.first);
    return scale > 1 / largest_scale && scale < largest_scale;
  });
  return is_plausible ? std::optional(std::move(fit)) : std::nullopt;
}

PointMatches epipolar_inliers(const PointMatches& matches, float tolerance) {
  constexpr std::size_t min_matches = 15;  // With fewer, OpenCV ignores the tolerance.
  if (matches.size() < min_matches) {
    return {};
  }
  std::vector<std::uint8_t> is_inlier;
  const cv::Mat found = cv::findFundamentalMat(ends_of(matches, &PointMatch::first),
                                               ends_of(matches, &PointMatch::second), cv::FM_RANSAC,
                                               tolerance, confidence, max_trials, is_inlier);
  return found.empty() ? PointMatches() : chosen(matches, is_inlier);
}

PointMatches coherent_matches(const PointMatches& matches) {
  constexpr float same_spot = 0.015F;
  constexpr float neighbourhood = 0.2F;
  constexpr int min_neighbours = 3;
  const auto gaps = [](const PointMatch& a, const PointMatch& b) {
    return std::array{squared_length(a.first - b.first), squared_length(a.second - b.second)};
  };
  PointMatches distinct;
  for (const PointMatch& match : matches) {
    if (std::ranges::none_of(distinct, [&](const PointMatch& other) {
          return std::ranges::min(gaps(match, other)) < square(same_spot);
        })) {
      distinct.push_back(match);
    }
  }
  PointMatches coherent;
  std::ranges::copy_if(distinct, std::back_inserter(coherent), [&](const PointMatch& match) {
    const auto with_itself = std::ranges::count_if(distinct, [&](const PointMatch& other) {
      return std::ranges::max(gaps(match, other)) < square(neighbourhood);
    });
    return with_itself > min_neighbours;
  });
  return coherent;
}

float covered_fraction(const PointMatches& matches) {
  constexpr double picture_area = 4;
  if (matches.empty()) {
    return 0;
  }
  const auto hull_area = [&](Point PointMatch::* side) {
    std::vector<cv::Point2f> hull;
    cv::convexHull(ends_of(matches, side), hull);
    return cv::contourArea(hull);
  };
  return static_cast<float>(
      std::min(hull_area(&PointMatch::first), hull_area(&PointMatch::second)) / picture_area);
}

}  // namespace stereofuse

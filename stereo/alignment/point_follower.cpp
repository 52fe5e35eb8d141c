#include "stereo/alignment/point_follower.hpp"

#include <algorithm>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>
#include <utility>
#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "fusion/features/opencv_points.hpp"
#include "fusion/flow/texture.hpp"

namespace stereofuse {
namespace {

std::vector<std::uint8_t> follow_patches(cv::InputArray from, cv::InputArray to,
                                         const std::vector<cv::Point2f>& starts,
                                         std::vector<cv::Point2f>& ends) {
  constexpr double min_texture = 2e-3;
  std::vector<std::uint8_t> found;
  cv::calcOpticalFlowPyrLK(from, to, starts, ends, found, cv::noArray(), {13, 13}, 2,
                           {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 10, 0.01},
                           cv::OPTFLOW_USE_INITIAL_FLOW, min_texture);
  return found;
}

}  // namespace

PointFollower::PointFollower(const Rig& rig)
    : shape_(PictureShape::of(rig.picture, rig.pixel_aspect)),
      size_(proxy_size(rig.picture, 400 * 225)),
      is_in_step_(rig.is_in_step) {}

std::vector<std::uint8_t> PointFollower::track(const GreyBytes& first, const GreyBytes& second) {
  const cv::Matx23d forward(second_from_first_.data());
  cv::Matx23d backward;
  cv::invertAffineTransform(forward, backward);
  cv::Mat upright;
  cv::warpAffine(as_mat(second), upright, forward, as_mat(second).size(),
                 cv::INTER_LINEAR | cv::WARP_INVERSE_MAP, cv::BORDER_CONSTANT, 128);
  std::vector<cv::Point2f> ends = ends_of(points_, &PointMatch::second);
  cv::transform(ends, ends, backward);
  std::vector<std::uint8_t> found =
      follow_patches(as_mat(first), upright, ends_of(points_, &PointMatch::first), ends);
  cv::transform(ends, ends, forward);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const Point end{ends[i].x, ends[i].y};
    found[i] = found[i] != 0 && second.contains(end) ? 1 : 0;
    points_[i].second = found[i] != 0 ? end : points_[i].second;
  }
  return found;
}

float PointFollower::rise_between(const GreyBytes& before, const GreyBytes& now) const {
  const std::vector<cv::Point2f> starts = subsample(ends_of(points_, &PointMatch::first), 30);
  std::vector<cv::Point2f> ends = starts;
  follow_patches(as_mat(before), as_mat(now), starts, ends);
  std::vector<float> rises(starts.size());
  std::ranges::transform(starts, ends, rises.begin(),
                         [](cv::Point2f start, cv::Point2f end) { return end.y - start.y; });
  return median(std::move(rises));
}

FollowedPoints PointFollower::next(const Frame& first, const Frame& second,
                                   std::span<const PointMatch> seeds) {
  constexpr std::size_t max_points = 130;
  constexpr int window = 17;
  FollowedPoints followed{.pixel = 2 * shape_.height / static_cast<float>(size_.height),
                          .first_rise = first_rise_};
  if (points_.empty() && seeds.empty()) {
    return followed;
  }
  GreyBytes first_texture = texture_of(make_grey_proxy(first, size_), window);
  const GreyBytes second_texture = texture_of(make_grey_proxy(second, size_), window);
  const auto isotropic = [&](Point pixel) { return shape_.isotropic(normalise(pixel, size_)); };
  const auto add_matches = [&] {
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (were_found_[i] != 0) {
        followed.matches.push_back({isotropic(points_[i].first), isotropic(points_[i].second)});
      }
    }
  };
  if (!points_.empty()) {
    const PointMatches before = points_;
    const std::vector<std::uint8_t> found_before =
        std::exchange(were_found_, track(first_texture, second_texture));
    std::vector<PointValue> steps;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (were_found_[i] != 0 && found_before[i] != 0) {
        steps.push_back({isotropic(points_[i].second),
                         isotropic(points_[i].second).x - isotropic(before[i].second).x});
      }
    }
    followed.sideways_step = fit_ramp(steps, followed.pixel);
    add_matches();
    if (!is_in_step_) {
      followed.first_rise = first_rise_ +=
          followed.pixel * rise_between(previous_first_, first_texture);
    }
  }
  if (!seeds.empty()) {
    points_.clear();
    for (const PointMatch& seed : subsample(seeds, max_points)) {
      points_.push_back({pixel_at(shape_.normalised(seed.first), size_),
                         pixel_at(shape_.normalised(seed.second), size_)});
    }
    constexpr double max_parallax = 40;
    const cv::Mat_<double> turn = cv::estimateAffinePartial2D(
        ends_of(points_, &PointMatch::first), ends_of(points_, &PointMatch::second), cv::noArray(),
        cv::RANSAC, max_parallax);
    second_from_first_ = {1, 0, 0, 0, 1, 0};
    std::copy_n(turn.ptr<double>(), turn.total(), second_from_first_.begin());
    were_found_ = track(first_texture, second_texture);
    followed.matches.clear();
    add_matches();
  }
  previous_first_ = std::move(first_texture);
  return followed;
}

}  // namespace stereofuse

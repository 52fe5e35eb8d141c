#include "stereo/alignment/shake_smoother.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace stereofuse {

ShakeSmoother::ShakeSmoother(PairWarp steady, const Schedule& schedule)
    : steady_(std::move(steady)),
      radius_(radius(schedule)),
      easing_(1.F / static_cast<float>(schedule.frames_in(0.15))) {}

void ShakeSmoother::push(const FollowedPoints& points) {
  std::vector<PointValue> rises;
  rises.reserve(points.matches.size());
  for (const PointMatch& match : points.matches) {
    rises.push_back({steady_.misalignment.align_second(match.second), steady_.disparity(match).y});
  }
  Sample& sample = samples_.emplace_back(Sample{fit_ramp(rises, points.pixel)});
  if (sample.down) {
    const RampFit step = points.sideways_step.value_or(*sample.down);
    sideways_ = points.sideways_step ? sideways_ - step.ramp : sideways_;
    sample.across = {sideways_, step.error};
  }
}

/// A line through the samples around the frame, the nearest weighing most. Unlike a mean, it does
/// not lag at a shot's ends.
std::optional<ShakeSmoother::Trend> ShakeSmoother::trend_of(
    std::optional<RampFit> Sample::* part) const {
  const auto each_sample = [&](auto visit) {
    for (int i = 0; i < std::ssize(samples_) && i <= now_ + radius_; ++i) {
      if (const std::optional<RampFit>& fit = samples_[i].*part) {
        const float time = static_cast<float>(i - now_) / static_cast<float>(radius_ + 1);
        visit(*fit, time, square(1 - square(time)));
      }
    }
  };
  std::array<float, 3> moments{0, 0, 1e-3F};
  std::array<Ramp, 2> sums;
  each_sample([&](const RampFit& fit, float time, float weight) {
    moments = {moments[0] + weight, moments[1] + weight * time, moments[2] + weight * square(time)};
    sums = {sums[0] + fit.ramp * weight, sums[1] + fit.ramp * (weight * time)};
  });
  if (moments[0] == 0) {
    return std::nullopt;
  }
  const float determinant = moments[0] * moments[2] - square(moments[1]);
  const Ramp slope = (sums[1] * moments[0] - sums[0] * moments[1]) * (1 / determinant);
  Trend trend{(sums[0] * moments[2] - sums[1] * moments[1]) * (1 / determinant)};
  each_sample([&](const RampFit& fit, float time, float weight) {
    trend.quick += weight *
                   square((fit.ramp - trend.slow - slope * time).rms(steady_.shape.height)) /
                   moments[0];
    trend.error += weight * square(fit.error) / moments[0];
  });
  return Trend{trend.slow, std::sqrt(trend.quick), std::sqrt(trend.error)};
}

Shake ShakeSmoother::pop() {
  const float pixel = 1 / steady_.shape.pixels_in_unit;
  const auto beyond = [](float size, float noise) {
    return smooth_step(noise, 1.5F * noise, size);
  };
  const Sample& sample = samples_[now_];
  const std::optional<Trend> down = trend_of(&Sample::down);
  const std::optional<Trend> across = trend_of(&Sample::across);
  Shake quick;
  if (down && across && sample.down && sample.across) {
    const float shaking = beyond(down->quick, std::max(0.2F * pixel, 2.5F * down->error));
    // Things that move in depth change the parallax too, so by itself a wobble must be plainer.
    const float wobbling =
        beyond(across->quick, std::lerp(std::max(0.7F * pixel, 12 * across->error),
                                        std::max(0.2F * pixel, 2.5F * across->error), shaking));
    quick = {(sample.across->ramp - across->slow) * wobbling,
             (sample.down->ramp - down->slow) * shaking};
    slow_ = down->slow;
    has_moved_ = has_moved_ || shaking > 0 ||
                 slow_.rms(steady_.shape.height) > 0.5F * pixel + 2 * down->error;
  }
  following_ = has_moved_ ? std::min(1.F, following_ + (is_first_ ? 1 : easing_)) : 0;
  is_first_ = false;
  if (now_ < radius_) {
    ++now_;
  } else {
    samples_.pop_front();
  }
  // A slow tilt of the rows is a roll, and a slow stretch a zoom, so the columns move with them.
  const Ramp turning{{0, slow_.terms[2], -slow_.terms[1]}};
  Shake shake{quick.across + turning * following_, quick.down + slow_ * following_};
  for (Ramp* ramp : {&shake.across, &shake.down}) {
    for (float& term : ramp->terms) {
      term = std::clamp(term, -PairWarp::max_shake, PairWarp::max_shake);
    }
  }
  return shake;
}

}  // namespace stereofuse

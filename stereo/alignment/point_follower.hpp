#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include "core/image/frame.hpp"
#include "fusion/features/brightness_ranks.hpp"
#include "stereo/alignment/misalignment.hpp"
#include "stereo/alignment/plane_fit.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// The same places of a pair's first view on frame after frame, in isotropic coordinates.
struct FollowedPoints {
  float pixel = 0;  ///< The size of the pixels that they were measured in.
  PointMatches matches;
  /// How far right the second view's points have moved since the frame before.
  std::optional<RampFit> sideways_step;
  /// How far the first view's picture has moved down, in sum; measured only where the views may be
  /// out of step.
  float first_rise = 0;
};

/// Follows a hundred or so matches from each analysis frame to the next, in a few milliseconds.
class PointFollower {
 public:
  explicit PointFollower(const Rig& rig);

  /// Takes the frames in order. `seeds`, if any, are the points to follow from this frame on.
  FollowedPoints next(const Frame& first, const Frame& second, std::span<const PointMatch> seeds);
  void forget() { points_.clear(); }

 private:
  /// Moves the points' second ends, and says which were found.
  std::vector<std::uint8_t> track(const GreyBytes& first, const GreyBytes& second);
  [[nodiscard]] float rise_between(const GreyBytes& before, const GreyBytes& now) const;

  PictureShape shape_;
  Size size_;
  bool is_in_step_;
  PointMatches points_;  ///< In the proxies' pixels.
  std::vector<std::uint8_t> were_found_;
  /// Affine, in pixels, for patches to be compared upright.
  std::array<double, 6> second_from_first_{};
  GreyBytes previous_first_;
  float first_rise_ = 0;
};

}  // namespace stereofuse

#include "pipeline/io/input/anamorphic_guess.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/image/proxy.hpp"
#include "core/statistics.hpp"
#include "fusion/features/features.hpp"
#include "fusion/features/two_view_geometry.hpp"
#include "video/input/framing.hpp"

namespace stereofuse {
namespace {

/// How many times further apart the matches lie along one axis in the second picture. A shift
/// leaves that as it is, and parallax lengthens as many distances as it shortens.
std::optional<float> scale_along(float Point::* axis, const PointMatches& matches) {
  constexpr float least_distance = 0.15F;
  constexpr std::size_t least_pairs = 30;
  std::vector<float> scales;
  for (const PointMatch& from : matches) {
    for (const PointMatch& to : matches) {
      if (const float distance = to.first.*axis - from.first.*axis; distance > least_distance) {
        scales.push_back((to.second.*axis - from.second.*axis) / distance);
      }
    }
  }
  return scales.size() < least_pairs ? std::nullopt : std::optional(median(std::move(scales)));
}

/// The factor by which things are wider for their height in one picture than in the other, once
/// both have one shape. Nothing where they have too little in common.
std::optional<double> distortion_between(const Frame& first, const Frame& second) {
  constexpr Size proxy{480, 320};
  const PointMatches matches = coherent_matches(
      match_upright_features(make_grey_proxy(first, proxy), make_grey_proxy(second, proxy)));
  const std::optional<float> across = scale_along(&Point::x, matches);
  const std::optional<float> down = scale_along(&Point::y, matches);
  if (!across || !down || *across <= 0 || *down <= 0) {
    return std::nullopt;
  }
  return std::max(*across / *down, *down / *across);
}

}  // namespace

std::optional<Rational> guess_anamorphic_aspect(const Frame& picture, const TimedFrame& partner) {
  const double own_shape = display_aspect(picture.size(), {});
  const double partner_shape = display_aspect(partner.frame.size(), partner.pixel_aspect);
  const double stretch = partner_shape / own_shape;
  const double amount = std::max(stretch, 1 / stretch);
  // About as much as a slanted scene differs in width between the eyes.
  constexpr double doubt = 1.08;
  if (amount < doubt || amount > 2.05) {
    return std::nullopt;
  }
  // Stretching leaves an anamorphic picture undistorted, and distorts any other by the amount.
  const std::optional<double> distortion = distortion_between(picture, partner.frame);
  if (!distortion || *distortion * doubt > amount / *distortion) {
    return std::nullopt;
  }
  // Divisible by every denominator of the usual aspects: 4:3, 3:2, 16:15, 64:45, 32:27, 40:33.
  constexpr int denominator = 11880;
  const auto numerator = static_cast<int>(std::lround(stretch * denominator));
  const int common = std::gcd(numerator, denominator);
  return Rational{numerator / common, denominator / common};
}

}  // namespace stereofuse

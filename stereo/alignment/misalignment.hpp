#pragma once

#include <array>
#include "calibration/profile/camera_profile.hpp"

#include "core/image/image.hpp"
#include "fusion/features/point_match.hpp"

namespace stereofuse {

// Geometry here is in *isotropic* coordinates: positions with y scaled so that a circle is round,
// which makes the unit half the picture's width.

/// A picture's shape and resolution, for going between positions, isotropic coordinates and pixels.
struct PictureShape {
  float height = 1;          ///< As seen, with the width as 1.
  float pixels_in_unit = 1;  ///< Rows of pixels.

  static PictureShape of(Size size, Rational pixel_aspect) {
    const double half_width = size.width * pixel_aspect.value() / 2;
    return {static_cast<float>(size.height / (2 * half_width)), static_cast<float>(half_width)};
  }

  [[nodiscard]] Point isotropic(Point position) const { return {position.x, position.y * height}; }
  [[nodiscard]] Point normalised(Point at) const { return {at.x, at.y / height}; }
};

/// What must be done to a pair for its rows to agree. The first view is the fixed one, which is
/// only ever turned, by `baseline_roll`. No term shifts a view sideways: that would change the
/// depth.
struct Misalignment {
  enum Term {
    shift,      ///< Downward.
    roll,       ///< Clockwise, in radians.
    zoom,       ///< Less one.
    toe_in,     ///< Keystone from left to right.
    tilt,       ///< Keystone from top to bottom.
    radial_k1,  ///< Radial, from unlike lenses.
    /// One camera sits higher, so that both pictures must turn to level the baseline.
    baseline_roll,
    term_count
  };
  using Terms = std::array<float, term_count>;
  Terms terms{};

  [[nodiscard]] Point align_first(Point at) const;
  [[nodiscard]] Point align_second(Point at) const;
  /// The inverses.
  [[nodiscard]] Point find_in_first(Point aligned) const;
  [[nodiscard]] Point find_in_second(Point aligned) const;

  /// How far right and down the point lies in the first view from the second, once aligned.
  [[nodiscard]] Point disparity(const PointMatch& match) const {
    return align_first(match.first) - align_second(match.second);
  }
  /// How much a unit of each term lessens a match's vertical disparity.
  static Terms jacobian(const PointMatch& match);

  bool operator==(const Misalignment&) const = default;
};

}  // namespace stereofuse

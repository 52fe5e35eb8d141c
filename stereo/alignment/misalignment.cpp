#include "stereo/alignment/misalignment.hpp"

#include <algorithm>
#include <cmath>

namespace stereofuse {
namespace {

Point turned(Point at, float angle) {
  const float cosine = std::cos(angle);
  const float sine = std::sin(angle);
  return {at.x * cosine - at.y * sine, at.x * sine + at.y * cosine};
}

/// Stops growing beyond the picture, so that the distortion stays one to one everywhere.
float radial_factor(Point at, float radial_k1) {
  constexpr float furthest = 2.5F;
  return 1 + radial_k1 * std::min(squared_length(at), furthest);
}

}  // namespace

Point Misalignment::align_first(Point at) const {
  return turned(at, terms[baseline_roll]);
}

Point Misalignment::find_in_first(Point aligned) const {
  return turned(aligned, -terms[baseline_roll]);
}

Point Misalignment::align_second(Point at) const {
  at = at * radial_factor(at, terms[radial_k1]);
  at = at * ((1 + terms[zoom]) / (1 + terms[toe_in] * at.x + terms[tilt] * at.y));
  return turned(at, terms[roll] + terms[baseline_roll]) + Point{0, terms[shift]};
}

Point Misalignment::find_in_second(Point aligned) const {
  constexpr float min_depth = 0.2F;
  Point straight = turned(aligned - Point{0, terms[shift]}, -terms[roll] - terms[baseline_roll]) *
                   (1 / (1 + terms[zoom]));
  straight = straight *
             (1 / std::max(min_depth, 1 - terms[toe_in] * straight.x - terms[tilt] * straight.y));
  Point at = straight;
  for (int round = 0; round < 8 && terms[radial_k1] != 0; ++round) {
    at = straight * (1 / radial_factor(at, terms[radial_k1]));
  }
  return at;
}

Misalignment::Terms Misalignment::jacobian(const PointMatch& match) {
  const auto [x, y] = match.second;
  return {1, x, y, -x * y, -y * y, y * (x * x + y * y), x - match.first.x};
}

}  // namespace stereofuse

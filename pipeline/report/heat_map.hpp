#pragma once

#include <span>

#include "core/image/frame.hpp"
#include "fusion/local/local_field.hpp"
#include "pipeline/report/colour_points.hpp"

namespace stereofuse::report {

/// The CIEDE2000 at the hot end of the scale, which is the same on every page.
constexpr double hottest_difference = 8;

Rgb heat_colour(double difference);

/// A local correction, four times as strong, on a faint grey copy of `picture`.
Frame correction_overlay(const Frame& picture, const LocalField& field);

/// The points' differences in false colour over `picture`, which stays grey where there are none.
Frame heat_map(const Frame& picture, std::span<const ColourPoint> points, Stage stage);

}  // namespace stereofuse::report

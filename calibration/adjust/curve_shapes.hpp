#pragma once

#include <span>
#include <vector>

#include "calibration/adjust/adjustment.hpp"

namespace stereofuse {

/// A smooth curve that never overshoots its points, at each of `xs`. There must be two points or
/// more, in strictly rising order of x.
std::vector<float> spline_values(std::span<const CurvePoint> points, std::span<const float> xs);

/// Throws a `UsageError` where the formula cannot be read, or has no finite value at one of `xs`.
std::vector<float> formula_values(const Formula& formula, std::span<const float> xs);

}  // namespace stereofuse

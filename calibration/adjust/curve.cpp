#include "calibration/adjust/curve.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "calibration/adjust/curve_shapes.hpp"
#include "calibration/adjust/hsl.hpp"
#include "core/error.hpp"

namespace stereofuse {
namespace {

bool is_on_hue(const Curve& curve) {
  const auto* channel = std::get_if<HslChannel>(&curve.channels);
  return channel != nullptr && *channel == HslChannel::hue;
}

/// Hues as they were written, but counted on through red as `range` is.
void unwrap(std::vector<CurvePoint>& points, const SoftRange& range) {
  for (CurvePoint& point : points) {
    if (point.x < range.from || point.x > range.to) {
      point.x = hue_near(point.x, centre_of(range));
    }
    point.y = hue_near(point.y, point.x);
  }
}

/// Repeats the points a turn below and above, so that the spline passes red smoothly.
std::vector<CurvePoint> around_the_circle(std::vector<CurvePoint> points) {
  if (points.back().x - points.front().x == full_turn) {
    if (std::abs(points.back().y - points.front().y - full_turn) > 1e-3F) {
      throw UsageError("the first and last points are the same hue, but lead to different ones");
    }
    points.pop_back();
  }
  std::vector<CurvePoint> repeated;
  for (const int turns : {-2, -1, 0, 1, 2}) {
    const float shift = static_cast<float>(turns) * full_turn;
    for (const CurvePoint point : points) {
      repeated.push_back({point.x + shift, point.y + shift});
    }
  }
  return repeated;
}

/// In order, and reaching both ends of `range`.
std::vector<CurvePoint> completed(std::vector<CurvePoint> points, const SoftRange& range,
                                  bool are_hues) {
  if (points.empty()) {
    throw UsageError("a curve needs a point");
  }
  if (are_hues) {
    unwrap(points, range);
  }
  std::ranges::sort(points, {}, &CurvePoint::x);
  if (const auto twin = std::ranges::adjacent_find(points, {}, &CurvePoint::x);
      twin != points.end()) {
    throw UsageError(fmt::format("the curve has two points at {}", twin->x));
  }
  if (points.front().x < range.from || points.back().x > range.to) {
    throw UsageError(
        fmt::format("the curve's points must lie within {}..{}", range.from, range.to));
  }
  if (are_hues && range.to - range.from == full_turn) {
    return around_the_circle(std::move(points));
  }
  if (points.front().x > range.from) {
    points.insert(points.begin(), {range.from, range.from});
  }
  if (points.back().x < range.to) {
    points.push_back({range.to, range.to});
  }
  return points;
}

/// A curve worked out once at every 16-bit code, since a muparser cannot be shared by threads.
class SampledCurve {
 public:
  explicit SampledCurve(const Curve& curve)
      : range_(is_on_hue(curve) ? unwrapped_hues(curve.range.value_or(SoftRange{0, full_turn}))
                                : checked_levels(curve.range.value_or(SoftRange{}))) {
    std::vector<float> xs(steps + 1);
    for (int i = 0; i <= steps; ++i) {
      xs[i] = std::lerp(range_.from, range_.to, static_cast<float>(i) / steps);
    }
    if (const auto* points = std::get_if<std::vector<CurvePoint>>(&curve.shape)) {
      values_ = spline_values(completed(*points, range_, is_on_hue(curve)), xs);
    } else {
      values_ = formula_values(std::get<Formula>(curve.shape), xs);
    }
  }

  /// What the curve adds to `x`. In a soft edge, a fraction of what it adds at that end.
  [[nodiscard]] float shift(float x) const {
    const float inside = x > range_.from ? std::min(x, range_.to) : range_.from;
    const float position = (inside - range_.from) / (range_.to - range_.from) * steps;
    const int below = std::min(static_cast<int>(position), steps - 1);
    const float y =
        std::lerp(values_[below], values_[below + 1], position - static_cast<float>(below));
    return membership(range_, x) * (y - inside);
  }

  [[nodiscard]] float hue_shift(float hue) const { return shift(hue_near(hue, centre_of(range_))); }

 private:
  static constexpr int steps = 65535;

  SoftRange range_;
  std::vector<float> values_;
};

void bend(Hsl& colour, HslChannel channel, const SampledCurve& curve) {
  switch (channel) {
    case HslChannel::hue:
      colour.hue += curve.hue_shift(colour.hue);
      break;
    case HslChannel::saturation:
      // Grey has no hue to be given more of.
      colour.set_saturation(colour.saturation() + curve.shift(colour.saturation()) -
                            std::max(curve.shift(0), 0.F) * (1 - colour.hue_certainty()));
      break;
    case HslChannel::lightness:
      colour.set_lightness(colour.lightness + curve.shift(colour.lightness));
      break;
  }
}

}  // namespace

ColourMap curve_map(const Curve& curve) {
  const auto sampled = std::make_shared<const SampledCurve>(curve);
  if (const auto* channel = std::get_if<HslChannel>(&curve.channels)) {
    return through_hsl([sampled, on = *channel](Hsl& colour) { bend(colour, on, *sampled); });
  }
  return {[sampled, on = std::get<RgbChannels>(curve.channels)](Rgb colour) {
    for (int c = 0; c < 3; ++c) {
      colour[c] += on[c] ? sampled->shift(clamp_unit(colour[c])) : 0;
    }
    return colour;
  }};
}

}  // namespace stereofuse

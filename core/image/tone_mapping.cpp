#include "core/image/tone_mapping.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/colour/hdr_curves.hpp"
#include "core/colour/lab.hpp"
#include "core/image/zimg_graph.hpp"

namespace stereofuse {
namespace {

constexpr int max_code = 65535;
constexpr double peak_luminance = 1000;
/// Light is counted in units of reference white.
constexpr auto peak = static_cast<float>(peak_luminance / reference_white_luminance);
constexpr float knee = 0.5F;

/// A function on [0, 1] at every 16-bit code.
class Curve {
 public:
  explicit Curve(double (*function)(double)) : values_(max_code + 1) {
    for (int code = 0; code <= max_code; ++code) {
      values_[code] = static_cast<float>(function(static_cast<double>(code) / max_code));
    }
  }
  float operator[](std::uint16_t code) const { return values_[code]; }
  float operator()(float x) const {
    return values_[static_cast<int>(std::min(x, 1.0F) * max_code)];
  }

 private:
  std::vector<float> values_;
};

double pq_light(double signal) {
  return luminance_from_pq(signal) / reference_white_luminance;
}

// From ITU-R BT.2100, table 5.
double hlg_display_gain(double scene_luminance) {
  return peak * std::pow(scene_luminance, 0.2);
}

/// With a half added, so that truncation rounds.
double srgb_code(double light) {
  return double{srgb_from_linear(static_cast<float>(light))} * max_code + 0.5;
}

/// Reinhard's curve with a white point, begun at the knee with slope one.
float roll_off_gain(float light) {
  if (light <= knee) {
    return 1;
  }
  constexpr float white = (peak - knee) / (1 - knee);
  const float x = std::min((light - knee) / (1 - knee), white);
  return (knee + (1 - knee) * x * (1 + x / (white * white)) / (1 + x)) / light;
}

}  // namespace

void tone_map(const Frame& rgb) {
  static const Curve pq(pq_light);
  static const Curve hlg(light_from_hlg);
  static const Curve hlg_gain(hlg_display_gain);
  static const Curve encode(srgb_code);
  const bool is_hlg = rgb.format().transfer == Transfer::hlg;
  const Curve& decode = is_hlg ? hlg : pq;
  for (int y = 0; y < rgb.size().height; ++y) {
    auto* red = rgb.plane(0).row<std::uint16_t>(y);
    auto* green = rgb.plane(1).row<std::uint16_t>(y);
    auto* blue = rgb.plane(2).row<std::uint16_t>(y);
    for (int x = 0; x < rgb.size().width; ++x) {
      const float r = decode[red[x]];
      const float g = decode[green[x]];
      const float b = decode[blue[x]];
      float gain = is_hlg ? hlg_gain(0.2627F * r + 0.6780F * g + 0.0593F * b) : 1;
      gain *= roll_off_gain(gain * std::max({r, g, b}));
      red[x] = static_cast<std::uint16_t>(encode(gain * r));
      green[x] = static_cast<std::uint16_t>(encode(gain * g));
      blue[x] = static_cast<std::uint16_t>(encode(gain * b));
    }
  }
}

}  // namespace stereofuse

#include "calibration/balance/balance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "calibration/balance/grey_pixels.hpp"
#include "core/error.hpp"
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr float darkest_useful = 1e-4F;

Rgb mean_of(const std::vector<Rgb>& colours) {
  Rgb mean;
  for (int c = 0; c < 3; ++c) {
    double sum = 0;
    for (const Rgb colour : colours) {
      sum += colour[c];
    }
    mean[c] = static_cast<float>(sum / static_cast<double>(colours.size()));
  }
  return mean;
}

Rgb quantiles_of(const std::vector<Rgb>& colours, double fraction) {
  Rgb found;
  std::vector<float> values(colours.size());
  for (int c = 0; c < 3; ++c) {
    std::ranges::transform(colours, values.begin(), [&](Rgb colour) { return colour[c]; });
    found[c] = quantile(values, fraction);
  }
  return found;
}

std::optional<Balance> undoing(std::optional<Rgb> light) {
  return light && light->min() > darkest_useful ? std::optional(Balance::undoing(*light))
                                                : std::nullopt;
}

std::optional<Rgb> brightest_spot(const Image<Rgb>& light) {
  const cv::Size window(7, 7);
  const Image<std::uint8_t> spoilt =
      light.map([](Rgb colour) { return static_cast<std::uint8_t>(!is_well_exposed(colour)); });
  cv::dilate(as_mat(spoilt), as_mat(spoilt), cv::Mat::ones(window, CV_8U));
  Image<Rgb> blurred(light.size());
  cv::GaussianBlur(as_mat(light), as_mat(blurred), window, 0);
  std::optional<Rgb> brightest;
  for (std::size_t i = 0; i < blurred.pixels().size(); ++i) {
    if (spoilt.pixels()[i] == 0 && (!brightest || luma(blurred.pixels()[i]) > luma(*brightest))) {
      brightest = blurred.pixels()[i];
    }
  }
  return brightest;
}

/// Lam (2005). The bend is bounded so that the curve keeps rising up to the channel's maximum.
Balance combined(Rgb mean, Rgb mean_square, Rgb top) {
  Balance balance = Balance::undoing(mean);
  for (const int c : {0, 2}) {
    const float slope = top.g / top[c];
    const float spread = mean_square[c] - top[c] * mean[c];
    const float bend = spread < -1e-7F ? (mean.g - slope * mean[c]) / spread : 0;
    balance.bend[c] = std::clamp(bend, -slope / top[c], slope / top[c]);
    balance.gain[c] = slope - balance.bend[c] * top[c];
  }
  return balance;
}

std::optional<Balance> stretched(Rgb low, Rgb high) {
  std::optional<Balance> balance = undoing(high - low);
  if (balance) {
    balance->gain = Rgb::grey(1) / (high - low);
    balance->offset = low * balance->gain * -1;
  }
  return balance;
}

}  // namespace

Balance Balance::undoing(Rgb light) {
  return {.gain = Rgb::grey(light.g) / light, .illuminant = light / Rgb::grey(light.g)};
}

Rgb Balance::operator()(Rgb light) const {
  for (int c = 0; c < 3; ++c) {
    // A curve that bends down stays at its peak for lights brighter than any it was fitted to.
    const float value = bend[c] < 0 ? std::min(light[c], -gain[c] / (2 * bend[c])) : light[c];
    light[c] = (bend[c] * value + gain[c]) * value + offset[c];
  }
  return light;
}

std::optional<Balance> fixed_balance(const WhiteBalance& setting,
                                     const std::function<Rgb(const LightTemperature&)>& seen) {
  if (const auto* given = std::get_if<ChannelGains>(&setting)) {
    return Balance{.gain = given->gains, .illuminant = Rgb::grey(given->gains.g) / given->gains};
  }
  const auto* light = std::get_if<LightTemperature>(&setting);
  return light != nullptr ? std::optional(Balance::undoing(seen(*light))) : std::nullopt;
}

Balance mix(const Balance& from, const Balance& to, float fraction) {
  return {mix(from.gain, to.gain, fraction), mix(from.bend, to.bend, fraction),
          mix(from.offset, to.offset, fraction), mix(from.illuminant, to.illuminant, fraction)};
}

std::optional<Balance> measure_balance(const Image<Rgb>& light, BalanceMethod method) {
  std::vector<Rgb> colours;
  std::ranges::copy_if(light.pixels(), std::back_inserter(colours),
                       [](Rgb colour) { return colour.min() >= 0; });
  if (colours.empty() || mean_of(colours).min() <= darkest_useful) {
    return std::nullopt;
  }
  switch (method) {
    case BalanceMethod::automatic:
      return undoing(estimate_light(light));
    case BalanceMethod::grey_world:
      return undoing(mean_of(colours));
    case BalanceMethod::perfect_reflector:
      return undoing(brightest_spot(light));
    case BalanceMethod::max_rgb:
      return undoing(quantiles_of(colours, 1));
    case BalanceMethod::stretch:
      return stretched(quantiles_of(colours, 0.01), quantiles_of(colours, 0.99));
    case BalanceMethod::combined:
      break;
  }
  std::vector<Rgb> squares(colours.size());
  std::ranges::transform(colours, squares.begin(), square<Rgb>);
  return combined(mean_of(colours), mean_of(squares), quantiles_of(colours, 1));
}

std::optional<Balance> measure_balance(const Image<Rgb>& light, const GreyRegion& region,
                                       Size picture) {
  const Rect& part = region.pixels;
  if (part.x < 0 || part.y < 0 || part.width < 1 || part.height < 1 ||
      part.width > picture.width - part.x || part.height > picture.height - part.y) {
    throw UsageError(fmt::format("the grey region must lie within the picture's {}x{} pixels",
                                 picture.width, picture.height));
  }
  // The small copy's pixels that lie wholly inside, or failing that the one in the middle.
  const auto covered = [](int start, int length, int of, int count) {
    const double scale = static_cast<double>(count) / of;
    const auto first = static_cast<int>(std::ceil(start * scale));
    const auto end = static_cast<int>((start + length) * scale);
    const auto middle = static_cast<int>((start + length / 2.0) * scale);
    return first < end ? cv::Range(first, end) : cv::Range(middle, middle + 1);
  };
  const cv::Scalar mean =
      cv::mean(as_mat(light)(covered(part.y, part.height, picture.height, light.height()),
                             covered(part.x, part.width, picture.width, light.width())));
  const Rgb grey{static_cast<float>(mean[0]), static_cast<float>(mean[1]),
                 static_cast<float>(mean[2])};
  return is_well_exposed(grey) ? undoing(grey) : std::nullopt;
}

}  // namespace stereofuse

#include "calibration/balance/grey_pixels.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "core/image/opencv_view.hpp"

namespace stereofuse {
namespace {

float total(Rgb colour) {
  return colour.r + colour.g + colour.b;
}
Rgb unit_length(Rgb colour) {
  return colour / std::sqrt(dot(colour, colour));
}

struct Ranked {
  float rank;
  Rgb colour;
};

/// Moves the `fraction` of lowest rank to the front, and returns them.
std::span<const Ranked> lowest(std::vector<Ranked>& all, double fraction) {
  const auto count = static_cast<std::size_t>(fraction * static_cast<double>(all.size() - 1));
  std::nth_element(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count), all.end(),
                   [](const Ranked& a, const Ranked& b) { return a.rank < b.rank; });
  return std::span(all).first(count + 1);
}

Rgb axis_of_extremes(const std::vector<Rgb>& colours) {
  constexpr double extreme_fraction = 0.035;
  Rgb axis;
  for (const Rgb colour : colours) {
    axis += colour;
  }
  std::vector<Ranked> extremes;
  for (const float sign : {1.F, -1.F}) {
    std::vector<Ranked> ranked;
    ranked.reserve(colours.size());
    for (const Rgb colour : colours) {
      ranked.push_back({sign * dot(colour, axis), colour});
    }
    std::ranges::copy(lowest(ranked, extreme_fraction), std::back_inserter(extremes));
  }
  // Power iteration: all colours lie in one octant, so the main axis stands far above the others.
  for (int round = 0; round < 4; ++round) {
    const Rgb last = unit_length(axis);
    axis = {};
    for (const Ranked& extreme : extremes) {
      axis += extreme.colour * dot(extreme.colour, last);
    }
  }
  return unit_length(axis);
}

template <typename Pixel>
Image<Pixel> local_contrast(const Image<Pixel>& logarithms) {
  cv::Mat soft;
  cv::GaussianBlur(as_mat(logarithms), soft, {5, 5}, 0.6);
  Image<Pixel> contrast(logarithms.size());
  cv::Laplacian(soft, as_mat(contrast), -1);
  return contrast;
}

std::optional<Rgb> mean_of_greyest(const Image<Rgb>& light, float brightest) {
  constexpr double greyest_fraction = 0.015;
  constexpr std::size_t min_candidates = 200;
  constexpr float min_contrast = 1e-4F;
  const float darkest = 0.03F * brightest;
  const auto logarithm = [&](float value) {
    return std::log(std::max(value, 0.F) + 1e-5F * brightest);
  };
  const Image<Rgb> of_channels =
      local_contrast(light.map([&](Rgb colour) { return each_channel(colour, logarithm); }));
  const Image<float> of_total =
      local_contrast(light.map([&](Rgb colour) { return logarithm(total(colour)); }));
  Image<float> colourfulness(light.size());
  for (std::size_t i = 0; i < light.pixels().size(); ++i) {
    const Rgb apart = of_channels.pixels()[i] - Rgb::grey(of_total.pixels()[i]);
    colourfulness.pixels()[i] = std::hypot(apart.r, apart.b);
  }
  cv::blur(as_mat(colourfulness), as_mat(colourfulness), {7, 7});

  std::vector<Ranked> candidates;
  for (std::size_t i = 0; i < light.pixels().size(); ++i) {
    const Rgb colour = light.pixels()[i];
    // A perfectly flat patch of any colour would pass for grey.
    const float contrast =
        each_channel(of_channels.pixels()[i], [](float value) { return std::abs(value); }).min();
    if (is_well_exposed(colour) && total(colour) > darkest && contrast > min_contrast) {
      candidates.push_back({colourfulness.pixels()[i], colour});
    }
  }
  if (candidates.size() < min_candidates) {
    return std::nullopt;
  }
  Rgb sum;
  for (const Ranked& grey : lowest(candidates, greyest_fraction)) {
    sum += grey.colour;
  }
  return unit_length(sum);
}

}  // namespace

std::optional<Rgb> estimate_light(const Image<Rgb>& light) {
  std::vector<Rgb> colours;
  std::ranges::copy_if(light.pixels(), std::back_inserter(colours), is_well_exposed);
  if (colours.empty()) {
    return std::nullopt;
  }
  const Rgb axis = axis_of_extremes(colours);
  const float brightest = std::ranges::max(colours, {}, &Rgb::max).max();
  return mix(mean_of_greyest(light, brightest).value_or(axis), axis, 1.F / 3);
}

}  // namespace stereofuse

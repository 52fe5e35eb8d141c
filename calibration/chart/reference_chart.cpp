#include "calibration/chart/reference_chart.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "core/colour/xyz.hpp"

namespace stereofuse {
namespace {

/// Roberts' additive sequence, any first part of which fills the cube evenly.
Rgb spread_colour(int index) {
  constexpr Rgb stride{0.8191725F, 0.6710436F, 0.5497005F};
  return each_channel(stride * static_cast<float>(index + 1),
                      [](float distance) { return 0.1F + 0.8F * std::fmod(0.5F + distance, 1.F); });
}

}  // namespace

ReferenceChart colour_checker_reference(CheckerEdition edition) {
  constexpr std::array<const char*, 24> names{
      "dark skin", "light skin",    "blue sky",     "foliage",   "blue flower",  "bluish green",
      "orange",    "purplish blue", "moderate red", "purple",    "yellow green", "orange yellow",
      "blue",      "green",         "red",          "yellow",    "magenta",      "cyan",
      "white",     "neutral 8",     "neutral 6.5",  "neutral 5", "neutral 3.5",  "black"};
  ReferenceChart chart;
  for (const Lab colour : colour_checker_lab(edition)) {
    chart.push_back(
        {names.at(chart.size()), linear_from_xyz(xyz_from_lab(colour, d50_white), d50_white)});
  }
  return chart;
}

ReferenceChart display_patches(Size grid) {
  const int colours = grid.width * (grid.height - 1);
  const ReferenceChart checker = colour_checker_reference(CheckerEdition::since_2014);
  ReferenceChart chart;
  const auto add = [&](Rgb linear) {
    chart.push_back({fmt::format("patch-{:03}", chart.size() + 1), linear});
  };
  for (int i = 0; i < colours; ++i) {
    add(grid == colour_checker_grid ? clamp_unit(checker[i].linear)
                                    : linear_from_srgb(spread_colour(i)));
  }
  for (int i = 0; i < grid.width; ++i) {
    const float fraction = static_cast<float>(i) / static_cast<float>(grid.width - 1);
    add(linear_from_srgb(Rgb::grey(1 - 0.8F * fraction)));
  }
  return chart;
}

}  // namespace stereofuse

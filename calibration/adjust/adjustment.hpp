#pragma once

#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "calibration/balance/white_balance.hpp"
#include "calibration/lut/colour_map.hpp"

// Plain changes to R'G'B'. Those on linear light decode and encode with the sRGB curve. Hues are
// HSL's, in degrees from red.

namespace stereofuse {

/// On linear light.
struct Exposure {
  float stops = 0;
};

struct Brightness {
  float offset = 0;
};

struct Contrast {
  float factor = 1;
  float pivot = 0.5F;  ///< The level that stays.
};

/// Raises each channel to the power of 1 / `gamma`, so that more than 1 brightens.
struct Gamma {
  float gamma = 1;
};

/// Scales a colour's distance from the grey of the same luma.
struct Saturation {
  float factor = 1;
};

/// Gives greys the colour of a light, and keeps their luminance.
struct ColourTemperature {
  float kelvin = 6504;
  float strength = 1;
};

/// Where a change acts in full. Hues run upward from `from`, through red where `to` is lower.
struct SoftRange {
  float from = 0;
  float to = 1;
  float softness = 0;  ///< How far beyond each end the change fades to nothing.
};

/// Changes the colours that lie in all of the ranges that are given.
struct HslChange {
  std::optional<SoftRange> hues;
  std::optional<SoftRange> saturations;
  std::optional<SoftRange> lightnesses;
  float hue_shift = 0;
  float saturation_factor = 1;
  float lightness_offset = 0;  ///< With `hues`, a colour gets it in proportion to its chroma.
};

/// Spreads the hues of `source` evenly over those from `onto_from` to `onto_to`.
struct HueMap {
  SoftRange source;
  float onto_from = 0;
  float onto_to = 0;
};

struct CurvePoint {
  float x = 0;
  float y = 0;
};

/// An expression in `x`, as muparser reads it.
struct Formula {
  std::string text;
};

/// Which of red, green and blue.
using RgbChannels = std::array<bool, 3>;
enum class HslChannel { hue, saturation, lightness };

struct Curve {
  std::variant<RgbChannels, HslChannel> channels;
  /// Points are joined by a monotone spline. An end of the range that they do not reach stays put,
  /// but points on the whole circle of hues are joined through red.
  std::variant<std::vector<CurvePoint>, Formula> shape;
  std::optional<SoftRange> range;
};

/// Sets what one node of a lattice over the input becomes. The change falls to nothing at the nodes
/// around it, as interpolation in a table of that size makes it.
struct NodeValue {
  std::array<int, 3> index{};  ///< Along red, green and blue, from 0.
  Rgb value;
  std::optional<int> lattice;  ///< Without it, that of the table being changed, or else 33.
};

using Adjustment = std::variant<Exposure, Brightness, Contrast, Gamma, ChannelGains, Saturation,
                                ColourTemperature, HslChange, HueMap, Curve, NodeValue>;

/// Clips nothing to the unit cube, and gives finite colours for finite ones. Throws a `UsageError`
/// for a curve, a range or a node that makes no sense.
ColourMap map_of(const Adjustment& adjustment);

}  // namespace stereofuse

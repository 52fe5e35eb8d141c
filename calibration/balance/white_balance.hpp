#pragma once

#include <variant>

#include "core/colour/rgb.hpp"
#include "core/fields/enum_names.hpp"
#include "core/image/geometry.hpp"

namespace stereofuse {

/// Ways to find the light's colour from the picture itself.
enum class BalanceMethod {
  automatic,          ///< Grey pixels, checked against the brightest and darkest colours.
  grey_world,         ///< The mean is grey.
  perfect_reflector,  ///< The brightest unclipped spot of a blurred copy is white.
  max_rgb,            ///< Each channel's maximum is white.
  combined,           ///< Red and blue bend so that their mean and maximum meet green's.
  stretch,            ///< Each channel runs from its 1st to its 99th percentile.
};

constexpr auto enum_names(BalanceMethod /*unused*/) {
  using enum BalanceMethod;
  return std::to_array<EnumName<BalanceMethod>>({{automatic, "auto"},
                                                 {grey_world, "grey-world"},
                                                 {perfect_reflector, "perfect-reflector"},
                                                 {max_rgb, "max-rgb"},
                                                 {combined, "combined"},
                                                 {stretch, "stretch"}});
}

/// A RAW file's own record of the light; no change to any other picture.
struct AsShot {};
struct Unbalanced {};

/// A part of the upright picture, in pixels, that is known to be grey.
struct GreyRegion {
  Rect pixels;
};

/// Factors on linear red, green and blue.
struct ChannelGains {
  Rgb gains = Rgb::grey(1);
};

struct LightTemperature {
  static constexpr double min_kelvin = 2000;
  static constexpr double max_kelvin = 25000;
  static constexpr double max_tint = 150;

  double kelvin = 6504;
  double tint = 0;  ///< Positive for a greener light, in steps of 1/3000 in CIE 1960 uv.
};

using WhiteBalance =
    std::variant<AsShot, Unbalanced, BalanceMethod, GreyRegion, ChannelGains, LightTemperature>;

/// Whether the balance depends on what the picture shows.
constexpr bool is_measured(const WhiteBalance& balance) {
  return std::holds_alternative<BalanceMethod>(balance) ||
         std::holds_alternative<GreyRegion>(balance);
}

class Flags;
void declare_flags(Flags& flags, WhiteBalance& balance);

}  // namespace stereofuse

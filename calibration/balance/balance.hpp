#pragma once

#include <functional>
#include <optional>

#include "calibration/balance/temperature.hpp"
#include "calibration/balance/white_balance.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// A white balance as a curve on each channel of linear light. For most methods it is only a gain.
struct Balance {
  Rgb gain = Rgb::grey(1);
  Rgb bend;  ///< Multiplies the square.
  Rgb offset;
  Rgb illuminant = Rgb::grey(1);  ///< The light that it undoes, with green at 1.

  /// Keeps green as it is.
  static Balance undoing(Rgb light);

  Rgb operator()(Rgb light) const;
  bool operator==(const Balance&) const = default;
};

/// That of given gains or a temperature. `seen` says how the picture's channels see a
/// light.
std::optional<Balance> fixed_balance(
    const WhiteBalance& setting, const std::function<Rgb(const LightTemperature&)>& seen = srgb_of);

Balance mix(const Balance& from, const Balance& to, float fraction);

/// The area of a picture that the methods are made for; a larger one should be scaled down first.
constexpr int balance_area = 384 * 256;

/// Measures the balance on a picture of linear light that clips at 1. Negative pixels are left out.
/// Nothing where it is too dark or too much clipped to tell.
std::optional<Balance> measure_balance(const Image<Rgb>& light, BalanceMethod method);

/// The same from a region of the picture that `light` is a smaller copy of.
/// Throws a `UsageError` if the region does not lie within `picture`.
std::optional<Balance> measure_balance(const Image<Rgb>& light, const GreyRegion& region,
                                       Size picture);

}  // namespace stereofuse

#pragma once

#include <array>

#include "core/colour/colour_differences.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

struct SignalMetrics {
  double mse = 0;  ///< In 8-bit codes, squared.
  double uqi = 0;
  double ssim = 0;
  double essim = 0;

  /// Infinite for equal pictures.
  [[nodiscard]] double psnr() const;

  static void fields(auto& field, auto& self) {
    field("mse", self.mse);
    field("psnr", self.psnr());
    field("uqi", self.uqi);
    field("ssim", self.ssim);
    field("essim", self.essim);
  }
};

/// How far one picture is from another. Every figure is a mean over the picture.
struct PictureMetrics {
  std::array<SignalMetrics, 3> channels;
  ColourDifferences colour;
  double rgb_distance = 0;   ///< In 8-bit codes.
  double angular_error = 0;  ///< Degrees between linear colours; 0 where either is black.

  [[nodiscard]] SignalMetrics overall() const;

  static void fields(auto& field, auto& self) {
    const SignalMetrics all_channels = self.overall();
    SignalMetrics::fields(field, all_channels);
    ColourDifferences::fields(field, self.colour);
    field("rgb_distance", self.rgb_distance);
    field("angular_error", self.angular_error);
  }
};

PictureMetrics mix(const PictureMetrics& from, const PictureMetrics& to, double fraction);

struct Comparison {
  PictureMetrics metrics;
  Image<float> ciede2000;
};

/// SSIM's window, and so the least size of a picture.
constexpr int min_compared_side = 11;

/// Of two R'G'B' pictures of one size.
Comparison compare_pictures(const Proxy& reference, const Proxy& sample);

/// Black through red and yellow to white for differences from 0 to 10.
Proxy heat_map(const Image<float>& ciede2000);

}  // namespace stereofuse

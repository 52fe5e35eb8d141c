#pragma once

#include <functional>
#include <span>
#include "core/colour/rgb.hpp"
#include "core/fields/enum_names.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// The colours of a mosaic's first two by two samples, in reading order.
enum class BayerPattern { rggb, bggr, grbg, gbrg };

constexpr auto enum_names(BayerPattern /*unused*/) {
  using enum BayerPattern;
  return std::to_array<EnumName<BayerPattern>>(
      {{rggb, "RGGB"}, {bggr, "BGGR"}, {grbg, "GRBG"}, {gbrg, "GBRG"}});
}

/// The channel that the sample at `x`, `y` measures: 0 for red, 1 for green, 2 for blue.
constexpr int channel_at(BayerPattern pattern, int x, int y) {
  const int red_x = pattern == BayerPattern::bggr || pattern == BayerPattern::grbg ? 1 : 0;
  const int red_y = pattern == BayerPattern::bggr || pattern == BayerPattern::gbrg ? 1 : 0;
  return ((x + red_x) & 1) + ((y + red_y) & 1);
}

enum class DemosaicMethod {
  residual,  ///< Residual interpolation along the smoother direction, refined once. The best.
  bilinear,
  malvar,    ///< Gradient-corrected linear filters of 5 by 5.
  vng,       ///< Variable number of gradients.
  ppg,       ///< Patterned pixel grouping.
  ahd,       ///< Adaptive homogeneity-directed.
  adaptive,  ///< AHD near edges, PPG elsewhere.
  half,      ///< One pixel from each two by two samples.
};

constexpr auto enum_names(DemosaicMethod /*unused*/) {
  using enum DemosaicMethod;
  return std::to_array<EnumName<DemosaicMethod>>({{residual, "residual"},
                                                  {residual, "auto"},
                                                  {bilinear, "bilinear"},
                                                  {malvar, "malvar"},
                                                  {vng, "vng"},
                                                  {ppg, "ppg"},
                                                  {ahd, "ahd"},
                                                  {adaptive, "adaptive"},
                                                  {half, "half"}});
}

/// Whether a mosaic's values are proportional to light, or already on a curve like sRGB's.
enum class MosaicEncoding { linear, perceptual };

constexpr auto enum_names(MosaicEncoding /*unused*/) {
  using enum MosaicEncoding;
  return std::to_array<EnumName<MosaicEncoding>>({{linear, "linear"}, {perceptual, "srgb"}});
}

struct DemosaicOptions {
  BayerPattern pattern = BayerPattern::rggb;
  DemosaicMethod method = DemosaicMethod::residual;
  MosaicEncoding encoding = MosaicEncoding::linear;
};

/// Fills in the two missing channels of each sample. The mosaic is at least 2 by 2 and
/// white-balanced, with black at 0 and white near 1. The result is not clipped.
Image<Rgb> demosaic(const Image<float>& mosaic, const DemosaicOptions& options);

/// Pixels from `x`, `y` on along a row, channel by channel.
struct PixelRun {
  int x = 0;
  int y = 0;
  int length = 0;
  std::array<const float*, 3> channels{};
};

/// Is called from several threads at once.
using PixelSink = std::function<void(const PixelRun&)>;

/// A mosaic that need not be held whole.
struct MosaicSource {
  Size size;
  /// Gives the samples from `x`, `y` on along a row. Is called from several threads at once.
  std::function<void(int x, int y, std::span<float> samples)> read;

  /// `mosaic` must outlive it.
  static MosaicSource of(const Image<float>& mosaic);
  [[nodiscard]] Image<float> whole() const;
};

/// The same without holding the picture, by any method but `half`.
void demosaic(const MosaicSource& mosaic, const DemosaicOptions& options, const PixelSink& sink);

}  // namespace stereofuse

#pragma once

#include "calibration/balance/balance.hpp"
#include "calibration/demosaic/demosaic.hpp"
#include "calibration/raw/highlights.hpp"
#include "core/image/orientation.hpp"

namespace stereofuse {

/// An upright copy of a sensor's light, of the size that `measure_balance` wants.
Image<Rgb> balance_proxy(const Image<float>& mosaic, BayerPattern pattern, const Orientation& turn);
Image<Rgb> balance_proxy(const Image<Rgb>& picture, const Orientation& turn);

/// A white balance on a sensor's channels, which all clip at 1, scaled so that none then clips
/// below 1.
class SensorBalance {
 public:
  SensorBalance(const Balance& balance, Highlights highlights);

  void apply(Image<float>& mosaic, BayerPattern pattern) const;
  [[nodiscard]] MosaicSource applied(MosaicSource mosaic, BayerPattern pattern) const;
  void apply(Image<Rgb>& picture) const;
  /// The level at which each channel clips afterwards.
  [[nodiscard]] Rgb ceiling() const { return ceiling_; }

 private:
  [[nodiscard]] float balanced(float light, int channel) const;
  void balance_run(std::span<float> samples, BayerPattern pattern, int x, int y) const;

  Balance balance_;
  Rgb peak_;  ///< Past this light, a curve that bends down would fall.
  float scale_;
  Rgb ceiling_;
};

}  // namespace stereofuse

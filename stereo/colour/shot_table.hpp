#pragma once

#include <span>
#include <vector>

#include "calibration/match/colour_sample.hpp"
#include "fusion/flow/colour_pairs.hpp"
#include "stereo/colour/frame_colour.hpp"

namespace stereofuse {

/// Sums up one view's corrections through a shot as one table, in bounded memory.
class ShotTable {
 public:
  /// Takes every frame. `seen` is what the view shows on an analysis frame, and empty on the
  /// others. `drawn` gives its colours as they are drawn, which no table need be able to.
  void add(const FrameColour& colour, std::span<const Observation> seen, const Corrector& drawn);

  /// The mean of the corrections, over the frames and over the picture.
  [[nodiscard]] const Lut3d& table() const { return mean_; }
  /// Colours of the shot, and what the true correction made of each at its own position and time.
  [[nodiscard]] const ColourSamples& samples() const { return samples_; }

 private:
  static constexpr int table_size = 33;

  void add_to_table(Correction correction);
  void add_samples(const Corrector& drawn, std::size_t count);

  Lut3d mean_{table_size};
  float tables_ = 0;
  std::vector<Observation> latest_;
  std::size_t next_observation_ = 0;
  ColourSamples samples_;
  std::size_t offered_ = 0;
  std::size_t stride_ = 1;  ///< One in this many of the samples offered is kept.
};

}  // namespace stereofuse

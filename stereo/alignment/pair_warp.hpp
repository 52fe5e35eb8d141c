#pragma once

#include "core/image/warp.hpp"
#include "stereo/alignment/misalignment.hpp"

namespace stereofuse {

/// The part of the aligned scene that fills the frame.
struct Crop {
  Point centre;
  float scale = 1;  ///< The inverse of the zoom.

  bool operator==(const Crop& other) const {
    return centre.x == other.centre.x && centre.y == other.centre.y && scale == other.scale;
  }
};

/// The geometry of both views on one frame. The default changes nothing.
struct PairWarp {
  enum class Side { first, second };

  PictureShape shape;
  Misalignment misalignment;
  float parallax = 0;  ///< Added to the second view's position against the first's, half to each.
  Crop crop;

  /// From a position in the output to its position in the view; empty where the view need not be
  /// resampled.
  [[nodiscard]] CoordinateMap source_from_output(Side side) const;

  /// The widest crop, no wider than `widest`, that both views fill.
  [[nodiscard]] Crop fitting_crop(float widest) const;
  [[nodiscard]] bool fills_frame() const;

 private:
  [[nodiscard]] Point source_position(Side side, Point position) const;
};

}  // namespace stereofuse

#pragma once

#include "core/image/image.hpp"
#include "fusion/features/brightness_ranks.hpp"

namespace stereofuse {

enum class FlowEffort {
  smooth,        ///< One way, and relaxed to a small fraction of a pixel.
  coarse,        ///< One way only, for thumbnails on every frame.
  standard,      ///< Both ways, at half the resolution.
  motion,        ///< One way, and relaxed a little, as a slip shows in an interpolated frame.
  rough_motion,  ///< One way, at half the resolution.
};

/// For each pixel of one picture, where the same point lies in another.
struct DenseFlow {
  Image<Point> forward;
  Image<Point> backward;  ///< Empty where flow was found one way.

  /// From 1 where the two directions agree to 0 where they do not, or the point leaves the picture.
  [[nodiscard]] float confidence(int x, int y) const;
  [[nodiscard]] float mean_confidence() const;
};

/// What `picture` shows where `flow` leads from each pixel.
GreyBytes along_flow(const GreyBytes& picture, const Image<Point>& flow);

/// The pictures have one size.
DenseFlow find_flow(const GreyBytes& first, const GreyBytes& second, FlowEffort effort);

}  // namespace stereofuse

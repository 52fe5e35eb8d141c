#pragma once

#include <optional>

#include "core/image/frame_recycler.hpp"
#include "core/image/orientation.hpp"
#include "video/input/track.hpp"
#include "video/metadata/eye_packing.hpp"

namespace stereofuse {

/// How a view is taken from a stored picture; the steps apply in the order of the fields.
struct Framing {
  struct Half {
    EyePacking::Arrangement arrangement = EyePacking::Arrangement::side_by_side;
    bool second = false;
    bool squeezed = false;
  };
  std::optional<Half> half;
  Orientation orientation;
  int trim_left = 0;  ///< Even, as is `trim_right`.
  int trim_right = 0;
  std::optional<Rational> pixel_aspect;  ///< In place of the stored one.
};

/// The view in `stored`: a window on the same samples, unless it has to be turned.
TimedFrame apply_framing(const TimedFrame& stored, const Framing& framing, FrameRecycler& recycler);

/// Width over height, as shown.
double display_aspect(Size size, Rational pixel_aspect);

/// The largest central window on `frame` that is shown with the shape `aspect`.
Frame cropped_to_shape(const Frame& frame, Rational pixel_aspect, double aspect);

}  // namespace stereofuse

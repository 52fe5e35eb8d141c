#pragma once

#include <vector>

#include "core/frame.hpp"

namespace stereofuse {

/// One output frame in the making.
struct Canvas {
  /// Where each view is to be drawn, whole, in `Delivery::working_format()`. As a rule these are
  /// windows on `pictures`, so that drawing the views is all the packing there is.
  std::vector<Frame> places;
  std::vector<Frame> pictures;
};

}  // namespace stereofuse

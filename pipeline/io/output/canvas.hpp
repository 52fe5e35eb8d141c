#pragma once

#include <vector>

#include "core/image/frame.hpp"

namespace stereofuse {

/// One output frame in the making.
struct Canvas {
  /// Where each view is to be drawn, whole, in `OutputWriter::working_format()`. As a rule these
  /// are windows on `pictures`, so that drawing the views is all the packing there is.
  std::vector<Frame> viewports;
  std::vector<Frame> pictures;
};

}  // namespace stereofuse

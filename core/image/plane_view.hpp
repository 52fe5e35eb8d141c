#pragma once

#include <opencv2/core/mat.hpp>

#include "core/image/frame.hpp"

namespace stereofuse {

/// One plane's own samples as OpenCV sees them.
inline cv::Mat as_mat(const Frame& frame, int plane) {
  const Size size = frame.plane_size(plane);
  return {size.height, size.width, frame.format().depth > 8 ? CV_16U : CV_8U,
          frame.plane(plane).data, static_cast<std::size_t>(frame.plane(plane).stride)};
}

}  // namespace stereofuse

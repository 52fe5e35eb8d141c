#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <type_traits>

#include "core/image/image.hpp"

namespace stereofuse {

/// An image's own pixels as OpenCV sees them: bytes, or as many float channels as a pixel has.
template <typename Pixel>
cv::Mat as_mat(const Image<Pixel>& image) {
  const int type =
      std::is_same_v<Pixel, std::uint8_t> ? CV_8U : CV_32FC(static_cast<int>(sizeof(Pixel)) / 4);
  return {image.height(), image.width(), type, const_cast<Pixel*>(image.pixels().data())};
}

}  // namespace stereofuse

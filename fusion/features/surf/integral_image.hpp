#pragma once

#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "fusion/features/brightness_ranks.hpp"

namespace stereofuse::surf {

/// Sums any upright box of a picture in four look-ups.
class IntegralImage {
 public:
  explicit IntegralImage(const GreyBytes& picture) : size_(picture.size()) {
    cv::integral(as_mat(picture), sums_, CV_32S);
  }

  [[nodiscard]] Size size() const { return size_; }

  /// The box must lie within the picture.
  [[nodiscard]] int sum(int left, int top, int width, int height) const {
    const int* const upper = sums_[top] + left;
    const int* const lower = sums_[top + height] + left;
    return (lower[width] - lower[0]) - (upper[width] - upper[0]);
  }

 private:
  Size size_;
  cv::Mat_<int> sums_;
};

}  // namespace stereofuse::surf

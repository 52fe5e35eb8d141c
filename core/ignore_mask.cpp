#include "core/ignore_mask.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/opencv_view.hpp"

namespace stereofuse {

IgnoreMask::IgnoreMask(const Image<float>& picture) {
  constexpr int margins_across = 50;
  auto ignored =
      picture.map([](float level) { return static_cast<std::uint8_t>(level > least_level); });
  const int side = 2 * (std::max(picture.width(), picture.height()) / margins_across) + 1;
  cv::dilate(as_mat(ignored), as_mat(ignored), cv::Mat::ones(side, side, CV_8U));
  ignored_ = std::make_shared<Image<std::uint8_t>>(std::move(ignored));
}

bool IgnoreMask::covers(Point place) const {
  if (!ignored_) {
    return false;
  }
  const Point at = pixel_at(place, ignored_->size());
  return (*ignored_)(std::clamp(static_cast<int>(std::lround(at.x)), 0, ignored_->width() - 1),
                     std::clamp(static_cast<int>(std::lround(at.y)), 0, ignored_->height() - 1)) !=
         0;
}

}  // namespace stereofuse

#include "core/image/exclusion_mask.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"

namespace stereofuse {

ExclusionMask::ExclusionMask(const Image<float>& picture) {
  constexpr int margins_across = 50;
  auto ignored =
      picture.map([](float level) { return static_cast<std::uint8_t>(level > min_level); });
  const int side = 2 * (std::max(picture.width(), picture.height()) / margins_across) + 1;
  cv::dilate(as_mat(ignored), as_mat(ignored), cv::Mat::ones(side, side, CV_8U));
  excluded_ = std::make_shared<Image<std::uint8_t>>(std::move(ignored));
}

bool ExclusionMask::covers(Point position) const {
  if (!excluded_) {
    return false;
  }
  const Point at = pixel_at(position, excluded_->size());
  return (*excluded_)(
             std::clamp(static_cast<int>(std::lround(at.x)), 0, excluded_->width() - 1),
             std::clamp(static_cast<int>(std::lround(at.y)), 0, excluded_->height() - 1)) != 0;
}

}  // namespace stereofuse

#pragma once

#include <algorithm>
#include <opencv2/core/types.hpp>
#include <vector>

#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// One side's ends of the matches, as OpenCV takes them.
inline std::vector<cv::Point2f> ends_of(const PointMatches& matches, Point PointMatch::* side) {
  std::vector<cv::Point2f> ends(matches.size());
  std::ranges::transform(matches, ends.begin(), [&](const PointMatch& match) {
    return cv::Point2f((match.*side).x, (match.*side).y);
  });
  return ends;
}

}  // namespace stereofuse

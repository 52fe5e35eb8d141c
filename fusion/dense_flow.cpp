#include "fusion/dense_flow.hpp"

#include <algorithm>

#include <opencv2/video/tracking.hpp>

#include "core/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// OpenCV's DIS needs a few patches on each side.
constexpr int least_side = 24;

Image<Point> search(const GreyBytes& from, const GreyBytes& to, FlowEffort effort) {
  Image<Point> flow(from.size());
  if (std::min(from.width(), from.height()) < least_side) {
    return flow;
  }
  const cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create();
  const bool halves =
      effort == FlowEffort::standard && std::min(from.width(), from.height()) >= 4 * least_side;
  dis->setFinestScale(halves ? 1 : 0);
  dis->setPatchStride(4);
  dis->setGradientDescentIterations(12);
  dis->setVariationalRefinementIterations(0);
  // Given a matrix of the right size, DIS would take it for a first guess.
  cv::Mat found;
  dis->calc(as_mat(from), as_mat(to), found);
  found.copyTo(as_mat(flow));
  return flow;
}

}  // namespace

float DenseFlow::confidence(int x, int y) const {
  const Point arrival = point(x, y) + there(x, y);
  if (!there.contains(arrival)) {
    return 0;
  }

  return back.empty() ? 1 : inlier_weight(squared_length(there(x, y) + back.interpolate(arrival)));
}

DenseFlow find_flow(const GreyBytes& first, const GreyBytes& second, FlowEffort effort) {
  return {search(first, second, effort),
          effort == FlowEffort::glance ? Image<Point>() : search(second, first, effort)};
}

}  // namespace stereofuse

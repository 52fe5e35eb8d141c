#include "fusion/flow/dense_flow.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// OpenCV's DIS needs a few patches on each side.
constexpr int min_side = 24;

/// Patch-based flow drags the background along with a near object, and loses thin ones. So each
/// pixel tries the flow of others further off, and keeps whichever fits its own surroundings best.
void snap_to_edges(const GreyBytes& from, const GreyBytes& to, Image<Point>& flow) {
  const Size size = flow.size();

  constexpr double worst_misfit = 10;  // So that an occluded neighbour does not decide for a pixel.
  const auto misfit_of = [&](const Image<Point>& tried) {
    cv::Mat misfit;
    cv::absdiff(as_mat(along_flow(to, tried)), as_mat(from), misfit);
    cv::min(misfit, worst_misfit, misfit);
    cv::boxFilter(misfit, misfit, CV_16U, {5, 5}, {-1, -1}, false);
    return misfit;
  };
  cv::Mat minimum = misfit_of(flow);
  Image<Point> tried(size);
  for (int radius = 64; radius >= 4; radius /= 2) {
    for (const cv::Point way :
         {cv::Point(1, 0), cv::Point(-1, 0), cv::Point(0, 1), cv::Point(0, -1)}) {
      cv::Mat padded;
      cv::copyMakeBorder(as_mat(flow), padded, radius, radius, radius, radius,
                         cv::BORDER_REPLICATE);
      padded(cv::Rect(radius + radius * way.x, radius + radius * way.y, size.width, size.height))
          .copyTo(as_mat(tried));
      const cv::Mat misfit = misfit_of(tried);
      as_mat(tried).copyTo(as_mat(flow), misfit < minimum);
      cv::min(misfit, minimum, minimum);
    }
  }
}

Image<Point> search(const GreyBytes& from, const GreyBytes& to, FlowEffort effort) {
  Image<Point> flow(from.size());
  if (std::min(from.width(), from.height()) < min_side) {
    return flow;
  }
  const cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create();
  const bool halves =
      effort != FlowEffort::coarse && std::min(from.width(), from.height()) >= 4 * min_side;
  dis->setFinestScale(halves ? 1 : 0);
  dis->setPatchStride(4);
  dis->setGradientDescentIterations(12);
  dis->setVariationalRefinementIterations(0);
  // Given a matrix of the right size, DIS would take it for a first guess.
  cv::Mat found;
  dis->calc(as_mat(from), as_mat(to), found);
  found.copyTo(as_mat(flow));
  if (effort == FlowEffort::thorough) {
    snap_to_edges(from, to, flow);
  }
  return flow;
}

}  // namespace

float DenseFlow::mean_confidence() const {
  constexpr int sampling = 4;
  float sum = 0;
  float count = 0;
  for (int y = 0; y < forward.height(); y += sampling) {
    for (int x = 0; x < forward.width(); x += sampling) {
      sum += confidence(x, y);
      ++count;
    }
  }
  return sum / count;
}

float DenseFlow::confidence(int x, int y) const {
  const Point arrival = point(x, y) + forward(x, y);
  if (!forward.contains(arrival)) {
    return 0;
  }

  return backward.empty()
             ? 1
             : inlier_weight(squared_length(forward(x, y) + backward.interpolate(arrival)));
}

GreyBytes along_flow(const GreyBytes& picture, const Image<Point>& flow) {
  Image<Point> positions = flow;
  for (int y = 0; y < flow.height(); ++y) {
    for (int x = 0; x < flow.width(); ++x) {
      positions(x, y) = positions(x, y) + point(x, y);
    }
  }
  GreyBytes moved(flow.size());
  cv::remap(as_mat(picture), as_mat(moved), as_mat(positions), cv::noArray(), cv::INTER_LINEAR,
            cv::BORDER_REPLICATE);
  return moved;
}

DenseFlow find_flow(const GreyBytes& first, const GreyBytes& second, FlowEffort effort) {
  return {search(first, second, effort),
          effort == FlowEffort::coarse ? Image<Point>() : search(second, first, effort)};
}

}  // namespace stereofuse

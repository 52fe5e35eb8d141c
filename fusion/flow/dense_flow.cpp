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

struct SearchSettings {
  bool halves = false;
  int stride = 4;
  int descent_steps = 12;
  int relaxations = 0;
};

constexpr SearchSettings settings_for(FlowEffort effort) {
  switch (effort) {
    case FlowEffort::smooth:
      return {.relaxations = 5};
    case FlowEffort::standard:
      return {.halves = true};
    case FlowEffort::motion:
      return {.stride = 5, .descent_steps = 8, .relaxations = 1};
    case FlowEffort::rough_motion:
      return {.halves = true, .stride = 5, .descent_steps = 8};
    case FlowEffort::coarse:
      break;
  }
  return {};
}

Image<Point> search(const GreyBytes& from, const GreyBytes& to, FlowEffort effort) {
  Image<Point> flow(from.size());
  if (std::min(from.width(), from.height()) < min_side) {
    return flow;
  }
  const cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create();
  const SearchSettings settings = settings_for(effort);
  dis->setFinestScale(settings.halves && std::min(from.width(), from.height()) >= 4 * min_side ? 1
                                                                                               : 0);
  dis->setPatchStride(settings.stride);
  dis->setGradientDescentIterations(settings.descent_steps);
  dis->setVariationalRefinementIterations(settings.relaxations);
  // Given a matrix of the right size, DIS would take it for a first guess.
  cv::Mat found;
  dis->calc(as_mat(from), as_mat(to), found);
  found.copyTo(as_mat(flow));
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
          effort == FlowEffort::standard ? search(second, first, effort) : Image<Point>()};
}

}  // namespace stereofuse

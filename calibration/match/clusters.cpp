#include "calibration/match/clusters.hpp"

#include <algorithm>
#include <opencv2/core.hpp>

namespace stereofuse {

std::vector<Lab> find_clusters(std::span<const Lab> colours, int count, int attempts) {
  const int rows = static_cast<int>(colours.size());
  if (rows <= count) {
    return {colours.begin(), colours.end()};
  }
  const cv::Mat points(rows, 3, CV_32F, const_cast<Lab*>(colours.data()));
  std::vector<Lab> centres(count);
  cv::Mat found(count, 3, CV_32F, centres.data());
  cv::Mat labels;
  cv::setRNGSeed(1);
  cv::kmeans(points, count, labels,
             {cv::TermCriteria::MAX_ITER | cv::TermCriteria::EPS, 10 * attempts, 0.1}, attempts,
             cv::KMEANS_PP_CENTERS, found);
  return centres;
}

std::size_t nearest_centre(std::span<const Lab> centres, Lab colour) {
  const auto nearest = std::min_element(centres.begin(), centres.end(), [&](Lab first, Lab second) {
    return squared_distance(first, colour) < squared_distance(second, colour);
  });
  return nearest - centres.begin();
}

}  // namespace stereofuse

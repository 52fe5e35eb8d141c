#include "pipeline/report/heat_map.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "core/opencv_view.hpp"
#include "core/proxy.hpp"
#include "core/statistics.hpp"
#include "pipeline/output/file_contents.hpp"

namespace stereofuse::report {
namespace {

/// Smoothed sums over a coarse grid.
struct Field {
  Image<float> differences;  ///< Each times its weight.
  Image<float> weights;
  float sure_weight = 1;  ///< From which on the colour is at full strength.
};

Field field_of(std::span<const ColourPoint> points, Stage stage, Size size) {
  constexpr double reach = 1.8;  // In cells; somewhat more than a film's points lie apart.
  Field field{Image<float>(size), Image<float>(size)};
  for (const ColourPoint& point : points) {
    const Point at = pixel_at(point.place, size);
    const int x = std::clamp(cvRound(at.x), 0, size.width - 1);
    const int y = std::clamp(cvRound(at.y), 0, size.height - 1);
    field.differences(x, y) += point.weight * static_cast<float>(point.difference(stage));
    field.weights(x, y) += point.weight;
  }
  for (const Image<float>* sums : {&field.differences, &field.weights}) {
    cv::GaussianBlur(as_mat(*sums), as_mat(*sums), {}, reach);
  }
  field.sure_weight = std::max(1e-6F, std::ranges::max(field.weights.pixels()) / 25);
  return field;
}

}  // namespace

Rgb heat_colour(double difference) {
  static const cv::Mat_<cv::Vec3b> scale = [] {
    cv::Mat_<std::uint8_t> levels(1, 256);
    for (int i = 0; i < levels.cols; ++i) {
      levels(i) = static_cast<std::uint8_t>(i);
    }
    cv::Mat colours;
    cv::applyColorMap(levels, colours, cv::COLORMAP_PLASMA);
    return colours;
  }();
  const cv::Vec3f bgr = scale(std::clamp(cvRound(255 * difference / hottest_difference), 0, 255));
  return Rgb{bgr[2], bgr[1], bgr[0]} / 255;
}

Frame heat_map(const Frame& picture, std::span<const ColourPoint> points, Stage stage) {
  const Size grid = proxy_size(picture.size(), 128 * 72);
  const Field field = field_of(points, stage, grid);
  Proxy map = make_proxy(picture, proxy_size(picture.size(), 560 * 315));
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      const Point cell = pixel_at(place_of(point(x, y), map.size()), grid);
      const float weight = field.weights.interpolate(cell);
      const Rgb heat = heat_colour(field.differences.interpolate(cell) / std::max(weight, 1e-9F));
      // A trace of the scene shows through, to tell what lies where.
      map(x, y) = mix(Rgb::grey(0.15F + 0.6F * luma(map(x, y))), heat,
                      0.78F * smooth_step(0, field.sure_weight, weight));
    }
  }
  return srgb_frame(map);
}

}  // namespace stereofuse::report

#include "pipeline/report/heat_map.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse::report {
namespace {

struct Field {
  Image<float> differences;
  Image<float> weights;
  float sure_weight = 1;  ///< From which on the colour is at full strength.
};

/// Compares the mean colours around each cell of a grid, in which noise and false pairs cancel.
Field field_of(std::span<const ColourPoint> points, Stage stage, Size size) {
  constexpr double radius = 2.2;  // In cells; somewhat more than a video's points lie apart.
  Proxy own(size);
  Proxy target(size);
  Field field{Image<float>(size), Image<float>(size)};
  for (const ColourPoint& point : points) {
    const Point at = pixel_at(point.position, size);
    const int x = std::clamp(cvRound(at.x), 0, size.width - 1);
    const int y = std::clamp(cvRound(at.y), 0, size.height - 1);
    const ColourPoint::Colours& colours = stage == Stage::before ? point.before : point.after;
    own(x, y) += srgb_from_lab(colours.own) * point.weight;
    target(x, y) += srgb_from_lab(colours.target) * point.weight;
    field.weights(x, y) += point.weight;
  }
  for (const cv::Mat& sums :
       {cv::Mat(as_mat(own)), cv::Mat(as_mat(target)), cv::Mat(as_mat(field.weights))}) {
    cv::GaussianBlur(sums, sums, {}, radius);
  }
  for (int i = 0; i < size.area(); ++i) {
    const float weight = std::max(field.weights.pixels()[i], 1e-9F);
    field.differences.pixels()[i] = static_cast<float>(ciede2000(
        lab_from_srgb(own.pixels()[i] / weight), lab_from_srgb(target.pixels()[i] / weight)));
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

Frame correction_overlay(const Frame& picture, const LocalField& field) {
  constexpr float gain = 4;
  Proxy map = make_proxy(picture, proxy_size(picture.size(), 560 * 315));
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      const Rgb ratio = field.log_ratios.interpolate(
          pixel_at(normalise(point(x, y), map.size()), field.log_ratios.size()));
      map(x, y) = Rgb::grey(0.4F + 0.2F * luma(map(x, y))) + ratio * (gain * (0.5F + ratio_offset));
    }
  }
  return srgb_frame(map);
}

Frame heat_map(const Frame& picture, std::span<const ColourPoint> points, Stage stage) {
  const Size grid = proxy_size(picture.size(), 128 * 72);
  const Field field = field_of(points, stage, grid);
  Proxy map = make_proxy(picture, proxy_size(picture.size(), 560 * 315));
  for (int y = 0; y < map.height(); ++y) {
    for (int x = 0; x < map.width(); ++x) {
      const Point cell = pixel_at(normalise(point(x, y), map.size()), grid);
      const float weight = field.weights.interpolate(cell);
      const Rgb heat = heat_colour(field.differences.interpolate(cell));
      // A trace of the scene shows through, to tell what lies where.
      map(x, y) = mix(Rgb::grey(0.15F + 0.6F * luma(map(x, y))), heat,
                      0.78F * smooth_step(0, field.sure_weight, weight));
    }
  }
  return srgb_frame(map);
}

}  // namespace stereofuse::report

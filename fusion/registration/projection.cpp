#include "fusion/registration/projection.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "core/image/opencv_view.hpp"
#include "core/image/remap.hpp"

namespace stereofuse {
namespace {

cv::Matx33d matrix_of(const Homography& map) {
  return cv::Matx33d(map.rows.data());
}

Homography homography_of(const cv::Matx33d& matrix) {
  Homography map;
  std::copy_n(matrix.val, map.rows.size(), map.rows.begin());
  return map;
}

cv::Matx33d pixel_from_normalised(Size size) {
  return {size.width / 2.0,
          0,
          (size.width - 1) / 2.0,
          0,
          size.height / 2.0,
          (size.height - 1) / 2.0,
          0,
          0,
          1};
}

/// What lies behind the horizon is masked.
MaskedMap masked_map_of(const Homography& source_from_target) {
  return [map = cv::Matx33f(matrix_of(source_from_target))](Point position) {
    const cv::Vec3f ray = map * cv::Vec3f(position.x, position.y, 1);
    return MappedPoint{Point{ray[0], ray[1]} * (1 / ray[2]), ray[2]};
  };
}

template <typename Pixel>
Image<Pixel> project(const Image<Pixel>& source, const Homography& source_from_target,
                     Size target) {
  constexpr double tolerated_shrinking = 1.25;
  const double shrinking = pixels_per_pixel(source_from_target, source.size(), target);
  Image<Pixel> small;
  if (shrinking > tolerated_shrinking) {
    const auto shrunk = [&](int length) { return std::max(1, cvRound(length / shrinking)); };
    small = Image<Pixel>({shrunk(source.width()), shrunk(source.height())});
    cv::resize(as_mat(source), as_mat(small), {small.width(), small.height()}, 0, 0,
               cv::INTER_AREA);
  }
  return remapped(small.empty() ? source : small, masked_map_of(source_from_target), target);
}

}  // namespace

Homography inverse(const Homography& map) {
  return homography_of(matrix_of(map).inv());
}

Homography operator*(const Homography& second, const Homography& first) {
  return homography_of(matrix_of(second) * matrix_of(first));
}

Homography between_pixels(const Homography& to_from_from, Size from, Size to) {
  const cv::Matx33d matrix =
      pixel_from_normalised(to) * matrix_of(to_from_from) * pixel_from_normalised(from).inv();
  return homography_of(matrix * (1 / matrix(2, 2)));
}

Homography from_window(const Homography& map, const Rect& window, Size picture) {
  const cv::Matx33d moved(1, 0, window.x, 0, 1, window.y, 0, 0, 1);
  return homography_of(matrix_of(map) * pixel_from_normalised(picture).inv() * moved *
                       pixel_from_normalised(window.size()));
}

double pixels_per_pixel(const Homography& source_from_target, Size source, Size target) {
  return std::sqrt(std::abs(source_from_target.area_scale({})) *
                   static_cast<double>(source.area()) / static_cast<double>(target.area()));
}

Image<std::uint8_t> coverage(const Homography& source_from_target, Size target) {
  const cv::Matx33f map = matrix_of(source_from_target) * pixel_from_normalised(target).inv();
  Image<std::uint8_t> covered(target);
  for (int y = 0; y < target.height; ++y) {
    for (int x = 0; x < target.width; ++x) {
      const cv::Vec3f ray = map * cv::Vec3f(static_cast<float>(x), static_cast<float>(y), 1);
      covered(x, y) = std::max(std::abs(ray[0]), std::abs(ray[1])) < ray[2] ? 255 : 0;
    }
  }
  return covered;
}

Rect largest_covered(const Image<std::uint8_t>& covered) {
  // What a homography covers is convex, so each row has one run of it.
  std::vector<std::pair<int, int>> runs;
  for (int y = 0; y < covered.height(); ++y) {
    const std::span row(&covered(0, y), covered.width());
    const auto first = std::ranges::find(row, 255);
    runs.emplace_back(first - row.begin(), std::find(first, row.end(), 0) - row.begin());
  }
  Rect best;
  for (int top = 0; top < covered.height(); ++top) {
    auto [left, right] = runs[top];
    for (int bottom = top; bottom < covered.height() && left < right; ++bottom) {
      left = std::max(left, runs[bottom].first);
      right = std::min(right, runs[bottom].second);
      const Rect rect{left, top, right - left, bottom - top + 1};
      best = rect.size().area() > best.size().area() ? rect : best;
    }
  }
  return best;
}

Image<float> projected(const Image<float>& source, const Homography& source_from_target,
                       Size target) {
  return project(source, source_from_target, target);
}

Proxy projected(const Proxy& source, const Homography& source_from_target, Size target) {
  return project(source, source_from_target, target);
}

void project_frame(const Frame& source, const Homography& source_from_target, const Frame& target) {
  remap_frame(source, masked_map_of(source_from_target), target);
}

}  // namespace stereofuse

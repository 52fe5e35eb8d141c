#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "core/image/geometry.hpp"
#include "core/image/huge_pages.hpp"

namespace stereofuse {

/// A position or a displacement.
struct Point {
  float x = 0;
  float y = 0;
};

constexpr Point operator+(Point a, Point b) {
  return {a.x + b.x, a.y + b.y};
}
constexpr Point operator-(Point a, Point b) {
  return {a.x - b.x, a.y - b.y};
}
constexpr Point operator*(Point a, float scale) {
  return {a.x * scale, a.y * scale};
}
constexpr float squared_length(Point a) {
  return a.x * a.x + a.y * a.y;
}

/// A *position* is in normalised coordinates: -1 at a picture's left and top edges, and 1 at the
/// others.
constexpr Point normalise(Point pixel, Size size) {
  return {(2 * pixel.x + 1) / static_cast<float>(size.width) - 1,
          (2 * pixel.y + 1) / static_cast<float>(size.height) - 1};
}

constexpr Point pixel_at(Point position, Size size) {
  return {((position.x + 1) * static_cast<float>(size.width) - 1) / 2,
          ((position.y + 1) * static_cast<float>(size.height) - 1) / 2};
}

constexpr Point point(int x, int y) {
  return {static_cast<float>(x), static_cast<float>(y)};
}

/// A picture for analysis or developing, its rows packed one after another.
template <typename Pixel>
class Image {
 public:
  Image() = default;
  explicit Image(Size size) : size_(size), pixels_(room_for(size)) { pixels_.resize(size.area()); }
  Image(Size size, const Pixel& fill) : size_(size), pixels_(room_for(size)) {
    pixels_.assign(size.area(), fill);
  }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  [[nodiscard]] bool empty() const { return pixels_.empty(); }
  [[nodiscard]] std::span<Pixel> pixels() { return pixels_; }
  [[nodiscard]] std::span<const Pixel> pixels() const { return pixels_; }
  Pixel& operator()(int x, int y) { return pixels_[std::ptrdiff_t{y} * size_.width + x]; }
  const Pixel& operator()(int x, int y) const {
    return pixels_[std::ptrdiff_t{y} * size_.width + x];
  }

  [[nodiscard]] bool contains(Point at) const {
    const Point last = point(size_.width - 1, size_.height - 1);
    return at.x >= 0 && at.y >= 0 && at.x <= last.x && at.y <= last.y;
  }

  /// Bilinear, with the edges continued outward. `at` must be finite.
  [[nodiscard]] Pixel interpolate(Point at) const {
    const Point last = point(size_.width - 1, size_.height - 1);
    at = {std::clamp(at.x, 0.F, last.x), std::clamp(at.y, 0.F, last.y)};
    const int left = static_cast<int>(at.x);
    const int top = static_cast<int>(at.y);
    const int right = std::min(left + 1, size_.width - 1);
    const int bottom = std::min(top + 1, size_.height - 1);
    const Point fraction = at - point(left, top);
    const auto along = [&](int y) {
      return (*this)(left, y) * (1 - fraction.x) + (*this)(right, y) * fraction.x;
    };
    return along(top) * (1 - fraction.y) + along(bottom) * fraction.y;
  }

  /// A new image of `function`'s value at each pixel.
  template <typename Function>
  [[nodiscard]] auto map(Function function) const {
    Image<decltype(function(Pixel{}))> result(size_);
    std::transform(pixels_.begin(), pixels_.end(), result.pixels().begin(), function);
    return result;
  }

 private:
  static std::vector<Pixel> room_for(Size size) {
    std::vector<Pixel> pixels;
    pixels.reserve(size.area());
    prefer_huge_pages(std::as_writable_bytes(std::span(pixels.data(), pixels.capacity())));
    return pixels;
  }

  Size size_;
  std::vector<Pixel> pixels_;
};

}  // namespace stereofuse

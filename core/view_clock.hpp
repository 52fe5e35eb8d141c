#pragma once

namespace stereofuse {

constexpr int max_views = 32;

/// One camera's clock against a common one, in seconds.
struct ViewClock {
  double start = 0;  ///< The common time of the camera's first picture.
  double speed = 1;  ///< The camera's seconds in one common second.

  static void fields(auto& field, auto& self) {
    field("start", self.start);
    field("speed", self.speed);
  }

  [[nodiscard]] double view_time(double common) const { return (common - start) * speed; }
  [[nodiscard]] double common_time(double view) const { return start + view / speed; }
};

}  // namespace stereofuse

#pragma once

#include <cmath>

namespace stereofuse {

/// What decides how bright a camera records a scene.
struct CameraSettings {
  double iso = 100;
  double f_number = 1;
  double seconds = 1;

  /// One more for a picture twice as bright.
  [[nodiscard]] double stops() const { return std::log2(iso * seconds / (f_number * f_number)); }
};

}  // namespace stereofuse

#include "stereo/defects/defect_limits.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stereofuse {

ParallaxBudget budget_for_screen(double inches) {
  constexpr double eye_distance_inches = 63 / 25.4;
  constexpr double viewing_distance_widths = 3 * 9.0 / 16;
  constexpr double one_degree = 100 * viewing_distance_widths * std::numbers::pi / 180;
  const double width = inches * 16 / std::hypot(16, 9);
  // Any further behind the screen, and the eyes would have to turn outward.
  return {one_degree, std::min(one_degree, 100 * eye_distance_inches / width)};
}

}  // namespace stereofuse

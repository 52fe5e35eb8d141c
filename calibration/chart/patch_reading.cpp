#include "calibration/chart/patch_reading.hpp"

#include <array>
#include <vector>

#include "core/statistics.hpp"

namespace stereofuse {

Point centre_of(const Quad& patch) {
  return (patch[0] + patch[1] + patch[2] + patch[3]) * 0.25F;
}

std::optional<PatchReading> read_patch(const Image<Rgb>& picture, const Quad& patch) {
  constexpr int steps = 32;
  constexpr float margin = 1.5F / 255;  // Compression leaves a clipped area a code off.
  if (!picture.contains(centre_of(patch))) {
    return std::nullopt;
  }
  std::array<std::vector<float>, 3> channels;
  int clipped = 0;
  for (int i = 0; i < steps * steps; ++i) {
    const Point fraction = (point(i % steps, i / steps) + Point{0.5F, 0.5F}) * (1.F / steps);
    const Point top = patch[0] + (patch[1] - patch[0]) * fraction.x;
    const Point bottom = patch[3] + (patch[2] - patch[3]) * fraction.x;
    const Rgb colour = picture.interpolate(top + (bottom - top) * fraction.y);
    clipped += colour.max() > 1 - margin || colour.max() < margin ? 1 : 0;
    for (int c = 0; c < 3; ++c) {
      channels[c].push_back(colour[c]);
    }
  }
  return PatchReading{{median(channels[0]), median(channels[1]), median(channels[2])},
                      clipped > steps * steps / 3};
}

}  // namespace stereofuse

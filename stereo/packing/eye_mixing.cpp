#include "stereo/packing/eye_mixing.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numeric>
#include <vector>

#include "core/colour/lab.hpp"

namespace stereofuse {
namespace {

/// Eric Dubois's red-cyan projection: a row for each output channel, over left RGB then right RGB.
constexpr std::array<std::array<float, 6>, 3> dubois{{
    {0.456F, 0.500F, 0.176F, -0.043F, -0.088F, -0.002F},
    {-0.040F, -0.038F, -0.016F, 0.378F, 0.734F, -0.018F},
    {-0.015F, -0.021F, -0.005F, -0.072F, -0.113F, 1.226F},
}};

/// The sRGB curve in both directions, as tables.
template <typename Sample>
class SrgbTables {
 public:
  SrgbTables() {
    constexpr int max_code = std::numeric_limits<Sample>::max();
    for (int code = 0; code <= max_code; ++code) {
      light_.push_back(linear_from_srgb(static_cast<float>(code) / max_code));
    }
    for (int step = 0; step <= light_steps; ++step) {
      const float encoded = srgb_from_linear(static_cast<float>(step) / light_steps);
      codes_.push_back(static_cast<Sample>(std::lround(encoded * max_code)));
    }
  }

  [[nodiscard]] float light(Sample code) const { return light_[code]; }
  [[nodiscard]] Sample code(float light) const {
    return codes_[std::lrint(std::clamp(light, 0.0F, 1.0F) * light_steps)];
  }

 private:
  static constexpr int light_steps = 65535;
  std::vector<float> light_;
  std::vector<Sample> codes_;
};

template <typename Sample>
void mix_anaglyph_of(const Frame& left, const Frame& right, const Frame& target) {
  static const SrgbTables<Sample> srgb;
  tbb::parallel_for(0, target.size().height, [&](int y) {
    for (int x = 0; x < target.size().width; ++x) {
      std::array<float, 6> eyes{};
      for (int p = 0; p < 3; ++p) {
        eyes[p] = srgb.light(left.plane(p).row<Sample>(y)[x]);
        eyes[p + 3] = srgb.light(right.plane(p).row<Sample>(y)[x]);
      }
      for (int p = 0; p < 3; ++p) {
        target.plane(p).row<Sample>(y)[x] =
            srgb.code(std::inner_product(eyes.begin(), eyes.end(), dubois[p].begin(), 0.0F));
      }
    }
  });
}

}  // namespace

void interleave_rows(const Frame& left, const Frame& right, const Frame& target) {
  for (int p = 0; p < 3; ++p) {
    const auto [width, height] = target.plane_size(p);
    for (int y = 0; y < height; ++y) {
      const Frame& eye = y % 2 == 0 ? left : right;
      std::memcpy(target.plane(p).row<std::byte>(y), eye.plane(p).row<std::byte>(y),
                  static_cast<std::size_t>(width) * target.format().bytes_per_sample());
    }
  }
}

void mix_anaglyph(const Frame& left, const Frame& right, const Frame& target) {
  if (target.format().depth == 8) {
    mix_anaglyph_of<std::uint8_t>(left, right, target);
  } else {
    mix_anaglyph_of<std::uint16_t>(left, right, target);
  }
}

}  // namespace stereofuse

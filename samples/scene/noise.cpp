#include "samples/scene/noise.hpp"

#include <cmath>
#include <cstdint>

namespace stereofuse::sample {
namespace {

float smooth_noise(Point at) {
  const Point cell{std::floor(at.x), std::floor(at.y)};
  const auto eased = [](float fraction) { return fraction * fraction * (3 - 2 * fraction); };
  const auto along = [&](int y) {
    const auto x = static_cast<int>(cell.x);
    const float left = chance(x, y);
    return left + (chance(x + 1, y) - left) * eased(at.x - cell.x);
  };
  const auto y = static_cast<int>(cell.y);
  const float top = along(y);
  return top + (along(y + 1) - top) * eased(at.y - cell.y);
}

}  // namespace

float chance(int first, int second) {
  // Multiplying by 2^64 over the golden ratio spreads low bits upward; the shifts bring them back.
  constexpr std::uint64_t spread = 0x9E3779B97F4A7C15;
  std::uint64_t bits = (std::uint64_t{static_cast<std::uint32_t>(first)} << 32 |
                        static_cast<std::uint32_t>(second)) +
                       spread;
  for (int round = 0; round < 2; ++round) {
    bits = (bits ^ bits >> 31) * spread;
  }
  return static_cast<float>(static_cast<int>(bits >> 40)) * 0x1p-24F;
}

float clouds(Point at, int octaves) {
  float sum = 0.5F;
  float weight = 0.55F;
  for (int octave = 0; octave < octaves; ++octave) {
    sum += weight * (smooth_noise(at) - 0.5F);
    // Turning each octave hides the lattice.
    at = {1.6F * at.x - 1.2F * at.y + 17, 1.2F * at.x + 1.6F * at.y + 5};
    weight *= 0.55F;
  }
  return sum;
}

}  // namespace stereofuse::sample

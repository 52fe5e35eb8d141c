#include "calibration/lut/compact_lut.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "core/files/byte_coding.hpp"

namespace stereofuse {
namespace {

constexpr int unit = 1 << 16;
constexpr int largest_value = 64 * unit;
constexpr int largest_size = 129;

bool is_codable(int size) {
  return size <= largest_size && std::has_single_bit(static_cast<unsigned>(size - 1));
}

/// From the known nodes along one axis, at odd multiples of `radius` from `node`: a cubic in the
/// middle, and a parabola or a line near the ends.
int foretold(const int* node, int radius, int known_before, int known_after) {
  const int near = node[-radius] + node[radius];
  if (known_before > 1 && known_after > 1) {
    return (9 * near - node[-3 * radius] - node[3 * radius] + 8) >> 4;
  }
  if (known_before > 1 || known_after > 1) {
    const int inward = known_after > 1 ? radius : -radius;
    return (3 * node[-inward] + 6 * node[inward] - node[3 * inward] + 4) >> 3;
  }
  return (near + 1) >> 1;
}

/// Halves the spacing of the known nodes along one axis, to `half`.
template <typename Residual>
void refine(std::vector<int>& values, int size, int half, int axis, Residual& residual) {
  // Coarse nodes are few, and their errors would spoil what is foretold from them.
  const int step = std::max(unit / 1024 / (half * half), 4);
  const int radius = half * std::array{1, size, size * size}[axis];
  const auto first = [&](int of) { return of == axis ? half : 0; };
  const auto spacing = [&](int of) { return of < axis ? half : 2 * half; };
  std::array<int, 3> at{};
  for (at[2] = first(2); at[2] < size; at[2] += spacing(2)) {
    for (at[1] = first(1); at[1] < size; at[1] += spacing(1)) {
      for (at[0] = first(0); at[0] < size; at[0] += spacing(0)) {
        const int index = (at[2] * size + at[1]) * size + at[0];
        const int guess = foretold(&values[index], radius, (at[axis] / half + 1) / 2,
                                   ((size - 1 - at[axis]) / half + 1) / 2);
        values[index] =
            std::clamp(guess + step * residual(index, guess, step), -largest_value, largest_value);
      }
    }
  }
}

/// One channel's departures from the identity. `residual(index, guess, step)` says how many steps a
/// node lies from its guess.
template <typename Residual>
std::vector<int> build_channel(int size, Residual residual) {
  std::vector<int> values(static_cast<std::size_t>(size) * size * size);
  for (int corner = 0; corner < 8; ++corner) {
    const int index = ((corner / 4 * size + corner / 2 % 2) * size + corner % 2) * (size - 1);
    values[index] = residual(index, 0, 1);
  }
  for (int half = (size - 1) / 2; half > 0; half /= 2) {
    for (int axis = 0; axis < 3; ++axis) {
      refine(values, size, half, axis, residual);
    }
  }
  return values;
}

}  // namespace

std::string compact_lut(const Lut3d& lut) {
  if (!is_codable(lut.size())) {
    throw std::invalid_argument("a compact LUT has a power of two of cells on each axis");
  }
  const Lut3d identity(lut.size());
  ByteWriter out;
  out.integer(lut.size());
  for (int c = 0; c < 3; ++c) {
    build_channel(lut.size(), [&](int index, int guess, int step) {
      constexpr float maximum = largest_value;
      const float departure =
          (lut.red_fastest_nodes()[index][c] - identity.red_fastest_nodes()[index][c]) * unit;
      const float steps = (std::clamp(departure, -maximum, maximum) - static_cast<float>(guess)) /
                          static_cast<float>(step);
      const int whole = static_cast<int>(steps + std::copysign(0.5F, steps));
      out.integer(whole);
      return whole;
    });
  }
  return out.take();
}

Lut3d expand_lut(std::string_view bytes) {
  ByteReader in(bytes);
  const auto size = static_cast<int>(in.integer(2, largest_size));
  if (!is_codable(size) || std::ssize(bytes) < std::ptrdiff_t{3} * size * size * size) {
    throw MalformedData("a table has a wrong size");
  }
  const auto next_residual = [&](int /*index*/, int /*guess*/, int /*step*/) {
    constexpr int maximum = 2 * largest_value;
    return static_cast<int>(in.integer(-maximum, maximum));
  };
  const std::vector<int> reds = build_channel(size, next_residual);
  const std::vector<int> greens = build_channel(size, next_residual);
  const std::vector<int> blues = build_channel(size, next_residual);
  std::size_t index = 0;
  return Lut3d::sampling(size, [&](Rgb node) {
    const Rgb departure{static_cast<float>(reds[index]), static_cast<float>(greens[index]),
                        static_cast<float>(blues[index])};
    ++index;
    return node + departure / unit;
  });
}

}  // namespace stereofuse

#include "fusion/local/compact_ratios.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>
#include "core/files/byte_coding.hpp"
#include "core/files/malformed_data.hpp"

namespace stereofuse {
namespace {

// The bytes are the size and the step, then three planes of whole steps: green, and red and blue
// less green. Each is stored less its guess from the neighbours above and to the left.

constexpr float finest_step = 1.F / 400;
constexpr int max_code = 1000;
constexpr double deflating_overhead = 1.2;

/// The median predictor of JPEG-LS.
inline int guess_at(const Image<int>& plane, int x, int y) {
  const int left = x > 0 ? plane(x - 1, y) : 0;
  const int above = y > 0 ? plane(x, y - 1) : left;
  const int corner = x > 0 && y > 0 ? plane(x - 1, y - 1) : left;
  return std::clamp(left + above - corner, std::min(left, above), std::max(left, above));
}

std::string coded(const Proxy& exact, float step) {
  ByteWriter out;
  out.integer(exact.width());
  out.integer(exact.height());
  out.real(step);
  for (const int channel : {1, 0, 2}) {
    const Image<int> plane = exact.map([&](Rgb ratio) {
      const float steps = (ratio[channel] - (channel == 1 ? 0 : ratio.g)) / step;
      return static_cast<int>(steps + (steps < 0 ? -0.5F : 0.5F));
    });
    for (int y = 0; y < plane.height(); ++y) {
      for (int x = 0; x < plane.width(); ++x) {
        out.integer(plane(x, y) - guess_at(plane, x, y));
      }
    }
  }
  return out.take();
}

/// By the bytes' entropy, which deflating comes near.
double deflated_size(std::string_view bytes) {
  std::array<int, 256> counts{};
  for (const unsigned char byte : bytes) {
    ++counts[byte];
  }
  double bits = 0;
  for (const int count : counts) {
    bits += count == 0 ? 0 : count * std::log2(static_cast<double>(bytes.size()) / count);
  }
  return deflating_overhead * bits / 8;
}

}  // namespace

CompactRatios CompactRatios::of(const Proxy& exact, std::size_t max_bytes) {
  if (std::ranges::all_of(exact.pixels(), [](Rgb ratio) {
        return std::max(ratio.max(), -ratio.min()) < finest_step;
      })) {
    return {};
  }
  constexpr float coarser = 1.6F;
  constexpr int max_rounds = 10;
  // A round saves about so many bytes at the most, so those that cannot suffice are passed over.
  const double max_saving =
      deflating_overhead * std::log2(coarser) * 3 * static_cast<double>(exact.size().area()) / 8;
  for (int round = 0;;) {
    std::string bytes = coded(exact, finest_step * std::pow(coarser, static_cast<float>(round)));
    const double excess = deflated_size(bytes) - static_cast<double>(max_bytes);
    if (excess <= 0 || round == max_rounds) {
      return from(std::move(bytes));
    }
    round = std::min(round + static_cast<int>(std::ceil(excess / max_saving)), max_rounds);
  }
}

CompactRatios CompactRatios::from(std::string bytes) {
  if (bytes.empty()) {
    return {};
  }
  ByteReader in(bytes);
  const std::int64_t width = in.integer(1, 1 << 16);
  const std::int64_t height =
      in.integer(1, std::min<std::int64_t>(std::ssize(bytes) / 3, 1 << 20) / width);
  const float step = in.real(finest_step, 1);
  Proxy ratios({static_cast<int>(width), static_cast<int>(height)});
  Image<int> plane(ratios.size());
  for (const int channel : {1, 0, 2}) {
    for (int y = 0; y < plane.height(); ++y) {
      for (int x = 0; x < plane.width(); ++x) {
        plane(x, y) =
            guess_at(plane, x, y) + static_cast<int>(in.integer(-2 * max_code, 2 * max_code));
        const float value = static_cast<float>(plane(x, y)) * step;
        if (std::abs(value) > max_code * finest_step) {
          throw MalformedData("a local correction is out of range");
        }
        ratios(x, y)[channel] = value + (channel == 1 ? 0 : ratios(x, y).g);
      }
    }
  }
  return {std::move(ratios), std::move(bytes)};
}

}  // namespace stereofuse

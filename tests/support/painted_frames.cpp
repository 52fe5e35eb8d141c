#include "tests/support/painted_frames.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "core/colour/lab.hpp"
#include "core/image/sample_coding.hpp"

namespace stereofuse::test {

Frame paint_frame(Size size, const PixelFormat& format, const Painter& painter) {
  const SampleCoding coding(format);
  const Proxy colours = paint_proxy(size, painter);
  Frame frame(size, format);
  for (int p = 0; p < 3; ++p) {
    const Size block = format.block(p);
    for (int y = 0; y < frame.plane_size(p).height; ++y) {
      for (int x = 0; x < frame.plane_size(p).width; ++x) {
        const Point centre = point(x * block.width, y * block.height) +
                             point(block.width - 1, block.height - 1) * 0.5F;
        const auto code = std::clamp<long>(
            std::lround(coding.codes(colours.interpolate(centre))[p]), 0, format.max_code());
        if (format.depth == 8) {
          frame.plane(p).row<std::uint8_t>(y)[x] = static_cast<std::uint8_t>(code);
        } else {
          frame.plane(p).row<std::uint16_t>(y)[x] = static_cast<std::uint16_t>(code);
        }
      }
    }
  }
  return frame;
}

Proxy paint_proxy(Size size, const Painter& painter) {
  Proxy proxy(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      proxy(x, y) = painter(normalise(point(x, y), size));
    }
  }
  return proxy;
}

int code_at(const Frame& frame, int plane, int x, int y) {
  return frame.format().depth == 8 ? frame.plane(plane).row<std::uint8_t>(y)[x]
                                   : frame.plane(plane).row<std::uint16_t>(y)[x];
}

Rgb codes_at(const Frame& frame, int x, int y) {
  Rgb codes;
  for (int p = 0; p < 3; ++p) {
    const Size block = frame.format().block(p);
    codes[p] = static_cast<float>(code_at(frame, p, x / block.width, y / block.height));
  }
  return codes;
}

Rgb mottle(Point position, int seed) {
  constexpr int side = 512;
  static const Proxy noise = [] {
    std::mt19937 random(7);
    std::uniform_real_distribution<float> level(-1, 1);
    Proxy values({side, side});
    for (Rgb& value : values.pixels()) {
      value =
          Rgb{level(random), level(random), level(random)} * 0.6F + Rgb::grey(level(random) * 0.7F);
    }
    return values;
  }();
  const Point origin = point(side / 2 + seed * 37 % 100, side / 2 - seed * 53 % 100);
  return clamp_unit(Rgb::grey(0.47F) + noise.interpolate(origin + position * 2.3F) * 0.27F +
                    noise.interpolate(origin + position * 7.1F) * 0.12F +
                    Rgb::grey(noise.interpolate(origin + position * 23.F).g * 0.06F));
}

double mean_difference(const Proxy& first, const Proxy& second) {
  constexpr std::size_t step = 7;
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < first.pixels().size(); i += step, ++count) {
    sum += ciede2000(lab_from_srgb(first.pixels()[i]), lab_from_srgb(second.pixels()[i]));
  }
  return sum / count;
}

}  // namespace stereofuse::test

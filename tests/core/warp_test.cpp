#include "core/image/warp.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse {
namespace {

double catmull_rom(double distance) {
  const double d = std::abs(distance);
  return d < 1 ? 1.5 * d * d * d - 2.5 * d * d + 1
               : (d < 2 ? -0.5 * d * d * d + 2.5 * d * d - 4 * d + 2 : 0);
}

/// The plain twin: one sample of the first plane, by the full two-dimensional filter.
double resampled(const Frame& source, Point at, Point stretch) {
  double sum = 0;
  double total = 0;
  for (int y = static_cast<int>(at.y) - 9; y < static_cast<int>(at.y) + 10; ++y) {
    for (int x = static_cast<int>(at.x) - 9; x < static_cast<int>(at.x) + 10; ++x) {
      const Point away = point(x, y) - at;
      const double weight = catmull_rom(away.x / stretch.x) * catmull_rom(away.y / stretch.y);
      sum += weight * test::code_at(source, 0, std::clamp(x, 0, source.size().width - 1),
                                    std::clamp(y, 0, source.size().height - 1));
      total += weight;
    }
  }
  return sum / total;
}

CoordinateMap turned_by(float angle) {
  return [angle](Point position) {
    return Point{position.x - angle * position.y * 0.5F,
                 position.y + angle * position.x * 2 + 0.01F} *
           0.9F;
  };
}

TEST(Warp, MatchesThePlainTwinAtAnySizeAndDepth) {
  struct Case {
    Size from;
    Size to;
    float angle;
    Point stretch;
  };
  for (const Case& tried :
       {Case{{141, 71}, {141, 71}, 0.02F, {1, 1}}, Case{{140, 70}, {140, 70}, -0.12F, {1, 1}},
        Case{{140, 70}, {70, 70}, 0.02F, {1.8F, 1}}, Case{{160, 80}, {40, 20}, 0.01F, {3.6F, 3.6F}},
        Case{{50, 25}, {130, 65}, 0.02F, {1, 1}}, Case{{9, 6}, {9, 6}, 0, {1, 1}}}) {
    for (const int depth : {8, 16}) {
      const PixelFormat format{.depth = depth};
      const Frame source = test::paint_frame(
          tried.from, format, [](Point position) { return test::mottle(position * 0.6F); });
      const CoordinateMap map = turned_by(tried.angle);
      Image<double> expected(tried.to);
      for (int i = 0; i < tried.to.area(); ++i) {
        const Point position =
            map(normalise(point(i % tried.to.width, i / tried.to.width), tried.to));
        expected.pixels()[i] = resampled(source, pixel_at(position, tried.from), tried.stretch);
      }
      test::on_each_vector_target([&] {
        const Frame target(tried.to, format);
        warp_frame(source, map, target);
        double worst = 0;
        for (int i = 0; i < tried.to.area(); ++i) {
          worst = std::max(
              worst, std::abs(test::code_at(target, 0, i % tried.to.width, i / tried.to.width) -
                              expected.pixels()[i]));
        }
        // The kernel's filter leans with the rows, where the twin's stands upright.
        EXPECT_LT(worst, 0.5 + 0.004 * format.max_code())
            << tried.from.width << " to " << tried.to.width;
      });
    }
  }
}

// Black beside white gives the largest terms that the narrow arithmetic for bytes must hold.
TEST(Warp, GivesBytesWhatItGivesDeeperSamples) {
  constexpr Size size{203, 90};
  const Frame bytes(size, {.depth = 8});
  const Frame words(size, {.depth = 10});
  std::mt19937 random(1);
  for (int plane = 0; plane < 3; ++plane) {
    const auto [width, height] = bytes.plane_size(plane);
    for (int i = 0; i < width * height; ++i) {
      const std::uint8_t code = random() % 2 == 0 ? 0 : 255;
      bytes.plane(plane).row<std::uint8_t>(i / width)[i % width] = code;
      words.plane(plane).row<std::uint16_t>(i / width)[i % width] = code;
    }
  }
  struct Case {
    float scale;
    float slope;
    float shift;
  };
  for (const Case& tried : {Case{1, 0, 0}, Case{0.97F, 0.01F, 0.1F}, Case{1.04F, -0.1F, -0.3F},
                            Case{0.88F, 0.28F, 0}, Case{1.13F, -0.2F, 0}, Case{0.7F, 0.02F, 0}}) {
    const CoordinateMap map = [&](Point at) {
      return Point{at.x * tried.scale + tried.shift, at.y * tried.scale + at.x * tried.slope};
    };
    test::on_each_vector_target([&] {
      const Frame found(size, bytes.format());
      const Frame expected(size, words.format());
      warp_frame(bytes, map, found);
      warp_frame(words, map, expected);
      int worst = 0;
      int total = 0;
      for (int i = 0; i < size.area(); ++i) {
        const int error = test::code_at(found, 0, i % size.width, i / size.width) -
                          std::min(255, test::code_at(expected, 0, i % size.width, i / size.width));
        worst = std::max(worst, std::abs(error));
        total += error;
      }
      EXPECT_LE(worst, 1) << tried.scale;
      EXPECT_LT(std::abs(total), size.area() / 20) << tried.scale;
    });
  }
}

TEST(Warp, KeepsChromaOnItsLumaAndTheIdentityExact) {
  const auto picture = [](Point position) { return test::mottle(position * 0.2F); };
  const PixelFormat format{.depth = 10, .siting = ChromaSiting::centre};
  const Frame source = test::paint_frame({130, 66}, format, picture);
  const Frame target(source.size(), format);
  const CoordinateMap map = turned_by(0.02F);
  warp_frame(source, map, target);
  const Frame expected = test::paint_frame(source.size(), format,
                                           [&](Point position) { return picture(map(position)); });
  EXPECT_LT(
      test::mean_difference(make_proxy(target, target.size()), make_proxy(expected, target.size())),
      0.15);

  warp_frame(source, [](Point position) { return position; }, target);
  EXPECT_EQ(
      test::mean_difference(make_proxy(target, target.size()), make_proxy(source, target.size())),
      0);
}

}  // namespace
}  // namespace stereofuse

#include "calibration/chart/find_chart.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "calibration/chart/colour_checker.hpp"
#include "core/image/opencv_view.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse {
namespace {

constexpr Size find_size{420, 320};

struct Shot {
  float pitch = 45;
  float turn = 0.1F;
  float mirror = 1;
  float fisheye = 0;
  double blur = 0.6;
  Rgb stops;
  int shuffle = 1;  ///< Above 1, the patches are those of some other chart.

  /// Where on the chart a pixel lies, with patch centres at whole numbers.
  [[nodiscard]] Point cell_at(Point pixel) const {
    Point at = (pixel - Point{205, 165}) * (1 / pitch);
    at = at * (1 + fisheye * squared_length(at));
    return Point{mirror * (at.x * std::cos(turn) + at.y * std::sin(turn)),
                 at.y * std::cos(turn) - at.x * std::sin(turn)} +
           Point{2.5F, 1.5F};
  }

  [[nodiscard]] Proxy take() const {
    Proxy picture = test::paint_proxy(find_size, [&](Point position) {
      const Point cell = cell_at(pixel_at(position, find_size));
      const Point nearest{std::round(cell.x), std::round(cell.y)};
      Rgb colour = std::abs(cell.x - 2.5F) < 3.2F && std::abs(cell.y - 1.5F) < 2.2F
                       ? Rgb::grey(0.12F)
                       : test::mottle(position * 3);
      if (nearest.x >= 0 && nearest.x < 6 && nearest.y >= 0 && nearest.y < 4 &&
          std::abs(cell.x - nearest.x) < 0.41F && std::abs(cell.y - nearest.y) < 0.41F) {
        const auto patch = static_cast<int>(nearest.y * 6 + nearest.x);
        colour = clamp_unit(
            srgb_from_lab(colour_checker_lab(CheckerEdition::before_2014)[patch * shuffle % 24]));
      }
      return test::exposed(colour, stops);
    });
    cv::GaussianBlur(as_mat(picture), as_mat(picture), {0, 0}, blur);
    return picture;
  }
};

void expect_on_their_patches(const std::vector<Quad>& quads, const Shot& shot) {
  ASSERT_EQ(quads.size(), 24U);
  for (int patch = 0; patch < 24; ++patch) {
    for (const Point corner : quads[patch]) {
      const Point away = shot.cell_at(corner) - point(patch % 6, patch / 6);
      EXPECT_LT(std::max(std::abs(away.x), std::abs(away.y)), 0.33) << patch;
    }
  }
}

TEST(FindChart, ReadsItTheRightWayHoweverItWasShot) {
  int number = 0;
  for (const Shot& shot :
       {Shot{}, Shot{.turn = 3.2F}, Shot{.pitch = 35, .turn = 1.6F},
        Shot{.pitch = 30, .turn = 2.4F}, Shot{.mirror = -1}, Shot{.pitch = 12},
        Shot{.pitch = 65, .fisheye = 0.03F}, Shot{.blur = 4}, Shot{.stops = {-6, -4, -7}}}) {
    SCOPED_TRACE(number++);
    expect_on_their_patches(find_colour_checker(shot.take()).value_or(std::vector<Quad>{}), shot);
  }
}

TEST(FindChart, TakesNothingElseForIt) {
  EXPECT_FALSE(find_colour_checker(Shot{.shuffle = 7}.take()));
  EXPECT_FALSE(find_colour_checker(Shot{.pitch = 100}.take()));
  EXPECT_FALSE(find_colour_checker(
      test::paint_proxy(find_size, [](Point position) { return test::mottle(position); })));
  EXPECT_FALSE(find_colour_checker(Proxy({3, 3})));
}

TEST(FindChart, GivenCornersAreEnough) {
  expect_on_their_patches(patches_within({{{340, 255}, {70, 255}, {70, 75}, {340, 75}}}, {6, 4}),
                          Shot{.turn = 3.14159F});
}

}  // namespace
}  // namespace stereofuse

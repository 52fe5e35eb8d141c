#include <gtest/gtest.h>

#include <opencv2/imgproc.hpp>

#include "core/image/plane_view.hpp"
#include "stereo/sharpness/relative_blur.hpp"
#include "stereo/sharpness/sharpen.hpp"

namespace stereofuse {
namespace {

constexpr Size sharpness_size{480, 270};

/// Overlapping discs of every size, whose spectrum falls as a photograph's does, under a plain sky.
cv::Mat dead_leaves() {
  cv::Mat large(4 * sharpness_size.height, 4 * sharpness_size.width, CV_32F, cv::Scalar(120));
  cv::RNG random(1);
  for (int i = 0; i < 3000; ++i) {
    cv::circle(large, {random.uniform(0, large.cols), random.uniform(0, large.rows)},
               static_cast<int>(8 / std::sqrt(random.uniform(0.01, 1.0))), random.uniform(50, 200),
               cv::FILLED);
  }
  large.rowRange(0, large.rows / 4) = 180;
  cv::Mat picture;
  cv::resize(large, picture, {sharpness_size.width, sharpness_size.height}, 0, 0, cv::INTER_AREA);
  return picture;
}

struct Camera {
  double blur = 0;
  double noise = 0;
  double contrast = 1;
  int seed = 1;
};

Frame shoot(const Camera& camera) {
  static const cv::Mat scene = dead_leaves();
  cv::Mat picture = (scene - 128) * camera.contrast + 128;
  if (camera.blur > 0) {
    cv::GaussianBlur(picture, picture, {}, camera.blur);
  }
  cv::Mat noise(picture.size(), CV_32F);
  cv::RNG(camera.seed).fill(noise, cv::RNG::NORMAL, 0, camera.noise);
  Frame frame(sharpness_size, {});
  cv::Mat(picture + noise).convertTo(as_mat(frame, 0), CV_8U);
  as_mat(frame, 1) = 128;
  as_mat(frame, 2) = 128;
  return frame;
}

/// A grid, with the second position a pixel or two off.
PointMatches rough_matches() {
  PointMatches matches;
  for (int i = 0; i < 400; ++i) {
    const Point position = normalise(point(i % 25, i / 25), {25, 16});
    matches.push_back({position, position + Point{0.006F, -0.005F} * (i % 2 == 0 ? 1 : -1)});
  }
  return matches;
}

float blur_between(const Frame& first, const Frame& second) {
  return relative_blur(first, second, rough_matches()).value();
}

TEST(RelativeBlur, RecoversAPlantedBlurInEitherEye) {
  const Frame sharp = shoot({.noise = 1.5});
  for (const double blur : {0.7, 1.2, 2.0}) {
    const Frame soft = shoot({.blur = blur, .noise = 1.5, .contrast = 0.7, .seed = 2});
    EXPECT_NEAR(blur_between(sharp, soft), blur, 0.15 * blur);
    EXPECT_NEAR(blur_between(soft, sharp), -blur, 0.15 * blur);
  }
}

TEST(RelativeBlur, NoiseAndContrastAreNotSharpness) {
  EXPECT_NEAR(blur_between(shoot({.blur = 0.8, .noise = 0.5}),
                           shoot({.blur = 0.8, .noise = 4, .contrast = 1.3, .seed = 2})),
              0, 0.3);
}

TEST(RelativeBlur, APlainPictureTellsNothing) {
  EXPECT_FALSE(relative_blur(shoot({.noise = 2, .contrast = 0}),
                             shoot({.noise = 2, .contrast = 0, .seed = 2}), rough_matches()));
}

TEST(Sharpen, BringsASoftEyeNearTheSharpOneWithNoHaloAndNoLouderNoise) {
  const Frame truth = shoot({.blur = 0.7});
  const Frame soft = shoot({.blur = std::hypot(0.7, 1.2), .noise = 1.5});
  const Frame corrected = sharpened(soft, 1.2F);
  EXPECT_LT(blur_between(truth, corrected), 0.7);
  EXPECT_LT(cv::norm(as_mat(corrected, 0), as_mat(truth, 0)),
            0.8 * cv::norm(as_mat(soft, 0), as_mat(truth, 0)));

  const auto sky_noise = [](const Frame& frame) {
    return cv::norm(as_mat(frame, 0).rowRange(0, 50),
                    cv::Mat(50, sharpness_size.width, CV_8U, 180.0));
  };
  EXPECT_LT(sky_noise(corrected), 1.05 * sky_noise(soft));

  cv::Mat lowest;
  cv::Mat highest;
  cv::erode(as_mat(soft, 0), lowest, cv::Mat::ones(5, 5, CV_8U));
  cv::dilate(as_mat(soft, 0), highest, cv::Mat::ones(5, 5, CV_8U));
  EXPECT_EQ(cv::countNonZero((as_mat(corrected, 0) < lowest) | (as_mat(corrected, 0) > highest)),
            0);
}

}  // namespace
}  // namespace stereofuse

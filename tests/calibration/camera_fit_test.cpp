#include "calibration/match/camera_fit.hpp"

#include <gtest/gtest.h>

#include <random>

#include "calibration/match/classic_transfers.hpp"
#include "calibration/match/frame_gain.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse {
namespace {

using Camera = std::function<Rgb(Rgb, Point)>;

/// With noise, and a tenth of the samples paired wrongly.
ColourSamples samples_through(const Camera& camera, const test::Painter& scene, int seed = 1) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<float> anywhere(-1, 1);
  std::normal_distribution<float> noise(0, 0.003F);
  ColourSamples samples;
  for (int i = 0; i < 4000; ++i) {
    const Point position{anywhere(random), anywhere(random)};
    const Point partner = i % 10 == 0 ? Point{anywhere(random), anywhere(random)} : position;
    samples.push_back({camera(scene(position), position),
                       scene(partner) + Rgb{noise(random), noise(random), noise(random)},
                       position});
  }
  return samples;
}

Rgb scene(Point position) {
  return test::mottle(position);
}

double error_left(const Correction& correction, const Camera& camera) {
  const Size size{80, 60};
  return test::mean_difference(
      test::paint_proxy(
          size,
          [&](Point position) { return correction(camera(scene(position), position), position); }),
      test::paint_proxy(size, scene));
}

TEST(CameraFit, UndoesEachKindOfMismatch) {
  for (const Camera camera : {test::warmer_and_darker, test::other_curves, test::other_sensor,
                              test::through_a_mirror, test::all_at_once}) {
    const std::optional<CameraFit> fit = fit_camera(std::array{samples_through(camera, scene)});
    ASSERT_TRUE(fit);
    EXPECT_GT(error_left({}, camera), 2);
    EXPECT_LT(error_left(fit->colour_model, camera), 0.5);
  }
}

TEST(CameraFit, TellsEachFramesExposureFromTheSignature) {
  const auto darker = [](Rgb colour, Point position) {
    return test::all_at_once(test::exposed(colour, Rgb::grey(-0.6F)), position);
  };
  const std::optional<CameraFit> fit = fit_camera(
      std::array{samples_through(test::all_at_once, scene), samples_through(darker, scene, 2),
                 samples_through(test::all_at_once, scene, 3)});
  ASSERT_TRUE(fit);
  Correction correction = fit->colour_model;
  correction.field = correction.field * fit->gains[1];
  EXPECT_LT(error_left(correction, darker), 0.6);
  EXPECT_NEAR(fit->gains[1].g / fit->gains[0].g, std::exp2(0.6 / 2.4), 0.01);
}

TEST(CameraFit, KeepsColoursThatItNeverSawSane) {
  const auto drab = [](Point position) {
    return mix(Rgb::grey(luma(scene(position))), scene(position), 0.1F);
  };
  const std::optional<CameraFit> fit =
      fit_camera(std::array{samples_through(test::warmer_and_darker, drab)});
  ASSERT_TRUE(fit);
  for (const Rgb vivid : {Rgb{0.9F, 0.1F, 0.1F}, Rgb{0.1F, 0.8F, 0.2F}, Rgb{0.1F, 0.2F, 0.9F}}) {
    const Rgb corrected = fit->colour_model(test::warmer_and_darker(vivid, {}), {});
    EXPECT_LT(ciede2000(lab_from_srgb(corrected), lab_from_srgb(vivid)), 2);
  }
}

TEST(CameraFit, DoesNotRunWildWhereNothingWasMatched) {
  // Uneven light on the left half only invites a field that dives or soars on the right.
  const auto patchy = [](Rgb colour, Point position) {
    return test::exposed(
        colour, Rgb::grey(0.4F * std::sin(5 * position.x) * std::cos(3 * position.y) - 0.4F));
  };
  ColourSamples samples = samples_through(patchy, scene);
  std::erase_if(samples, [](const ColourSample& sample) { return sample.position.x > 0.1F; });
  const std::optional<CameraFit> fit = fit_camera(std::array{samples});
  ASSERT_TRUE(fit);
  for (const Point corner : {Point{1, 1}, Point{1, -1}}) {
    EXPECT_NEAR(fit->colour_model.field.at(corner).g, 1, 0.25);
  }
}

TEST(CameraFit, NeedsMoreThanAHandfulOfSamples) {
  EXPECT_FALSE(fit_camera(std::array{ColourSamples(5)}));
}

TEST(FrameGain, IgnoresALampAndClippedPixels) {
  const auto lamp = [](Rgb colour, Point position) {
    return position.x > 0.5F ? Rgb{1, 0.1F, 0.1F} : test::exposed(colour, {0.8F, 0, -0.5F});
  };
  const std::optional<FrameGain> found = estimate_gain(samples_through(lamp, scene));
  ASSERT_TRUE(found);
  EXPECT_NEAR(found->gain.r, std::exp2(-0.8 / 2.4), 0.002);
  EXPECT_NEAR(found->gain.g, 1, 0.002);
  EXPECT_NEAR(found->gain.b, std::exp2(0.5 / 2.4), 0.002);
  EXPECT_FALSE(estimate_gain(ColourSamples(500)));
}

/// Each classic is given the kind of mismatch that it is built to undo.
TEST(ClassicTransfers, EachUndoesItsOwnKindOfMismatch) {
  const Proxy target = test::paint_proxy(
      {120, 90}, [](Point position) { return mix(scene(position), Rgb::grey(0.5F), 0.3F); });
  const auto left_by = [&](auto transfer, auto camera) {
    const Proxy source = target.map(camera);
    const Lut3d lut = transfer(source.pixels(), target.pixels());
    return test::mean_difference(source.map(std::cref(lut)), target) /
           test::mean_difference(source, target);
  };
  const auto gains = [](Rgb colour) { return colour * Rgb{0.9F, 0.8F, 0.65F}; };
  EXPECT_LT(left_by([](auto from, auto to) { return kmeans_transfer(from, to, 6); }, gains), 0.05);
  EXPECT_LT(left_by(reinhard_transfer, [](Rgb colour) { return colour * 0.7F; }), 0.05);
  EXPECT_LT(left_by(histogram_transfer, [](Rgb colour) { return test::other_curves(colour, {}); }),
            0.05);
  EXPECT_LT(left_by(mkl_transfer,
                    [](Rgb c) { return mix(c, Rgb::grey((c.r + c.g + c.b) / 3), 0.4F) * 0.9F; }),
            0.01);
}

TEST(ClassicTransfers, SurviveAFlatPicture) {
  const std::vector<Rgb> black(50);
  const std::vector<Rgb> grey(50, Rgb::grey(0.5F));
  for (const Lut3d& lut : {kmeans_transfer(black, grey, 6), reinhard_transfer(black, grey),
                           histogram_transfer(black, grey), mkl_transfer(black, grey)}) {
    EXPECT_NEAR(lut({}).g, 0.5, 0.01);
    for (const Rgb node : lut.red_fastest_nodes()) {
      ASSERT_TRUE(std::isfinite(dot(node, node)));
    }
  }
}

}  // namespace
}  // namespace stereofuse

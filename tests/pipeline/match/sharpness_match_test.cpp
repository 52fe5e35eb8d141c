#include <gmock/gmock.h>

#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "tests/pipeline/match/staged_take.hpp"

namespace stereofuse::test {
namespace {

Clip blurred(Clip clip, double sigma) {
  for (Proxy& picture : clip) {
    cv::GaussianBlur(as_mat(picture), as_mat(picture), {}, sigma);
  }
  return clip;
}

/// Through a good lens; no camera is as sharp as the rendering.
std::vector<Clip> sharp_pair() {
  constexpr Size size{384, 216};
  return {blurred(scene_clip(sample::Eye::left, size, 2), 0.7),
          blurred(scene_clip(sample::Eye::right, size, 2), 0.7)};
}

/// Nothing but sharpness is corrected.
Matched matched(const std::vector<Clip>& clips, SharpnessOptions sharpness) {
  MatchOptions options;
  options.colour.method = MatchMethod::none;
  options.alignment.automatic = false;
  options.sharpness = sharpness;
  return match_clips(clips, options);
}

/// In luma, which is all that is sharpened.
double distance(const Clip& first, const Clip& second) {
  cv::Mat luma;
  cv::transform(as_mat(first.back()) - as_mat(second.back()), luma,
                cv::Matx13f(0.2126F, 0.7152F, 0.0722F));
  return cv::norm(luma);
}

TEST(MatchSharpness, TheSofterEyeComesCloserAndTheOtherIsUntouched) {
  const std::vector<Clip> sharp = sharp_pair();
  const std::vector<Clip> truth = matched(sharp, {}).views;
  for (const int soft : {0, 1}) {
    std::vector<Clip> clips = sharp;
    clips[soft] = blurred(clips[soft], 1.2);
    const double before = distance(matched(clips, {}).views[soft], truth[soft]);
    const Matched after = matched(clips, {.automatic = true});
    const Matched limited = matched(clips, {.automatic = true, .limit = 0.6});
    EXPECT_LT(distance(after.views[soft], truth[soft]), 0.8 * before);
    EXPECT_EQ(distance(after.views[1 - soft], truth[1 - soft]), 0);
    EXPECT_GT(distance(limited.views[soft], truth[soft]), distance(after.views[soft], truth[soft]));
    EXPECT_LT(distance(limited.views[soft], truth[soft]), before);
  }
}

TEST(MatchSharpness, AnEqualPairIsUntouched) {
  const std::vector<Clip> sharp = sharp_pair();
  const std::vector<Clip> off = matched(sharp, {}).views;
  const std::vector<Clip> on = matched(sharp, {.automatic = true}).views;
  EXPECT_EQ(distance(on[0], off[0]), 0);
  EXPECT_EQ(distance(on[1], off[1]), 0);
}

}  // namespace
}  // namespace stereofuse::test

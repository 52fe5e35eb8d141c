#include <gmock/gmock.h>

#include <cmath>

#include "core/colour/lab.hpp"
#include "core/image/generate.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

using sample::Eye;

constexpr Size local_size{384, 216};
constexpr Point flare_centre{0.35F, -0.15F};

Rgb with_flare(int /*frame*/, Rgb colour, Point position) {
  return mix(colour, {1, 0.8F, 0.5F},
             0.35F * std::exp(-squared_length(position - flare_centre) / 0.03F));
}

/// The mean CIEDE2000 over the pixels at whose position `counts` holds.
double error_where(const Proxy& seen, const Proxy& truth,
                   const std::function<bool(Point)>& counts) {
  double sum = 0;
  int count = 0;
  for (int y = 0; y < seen.height(); ++y) {
    for (int x = 0; x < seen.width(); ++x) {
      if (counts(normalise(point(x, y), seen.size()))) {
        sum += ciede2000(lab_from_srgb(seen(x, y)), lab_from_srgb(truth(x, y)));
        ++count;
      }
    }
  }
  return sum / count;
}

/// The pictures must outlive it.
std::function<bool(Point)> where_they_differ(const Proxy& first, const Proxy& second) {
  return [&](Point position) {
    const Point at = pixel_at(position, first.size());
    const Rgb change = first.interpolate(at) - second.interpolate(at);
    return dot(change, change) > 1e-3F;
  };
}

bool is_in_flare(Point position) {
  return squared_length(position - flare_centre) < 0.02F;
}

MatchOptions colour_only(double local_strength = 1) {
  return {.sync = {.automatic = false},
          .alignment = {.automatic = false},
          .local = {.strength = local_strength}};
}

class MatchLocally : public testing::Test {
 protected:
  Clip left = scene_clip(Eye::left, local_size, 24);
  Clip right = scene_clip(Eye::right, local_size, 24);
};

TEST_F(MatchLocally, RemovesAFlareThatTheGlobalModelLeavesAndSaysSo) {
  const Clip flared = changed(right, with_flare);
  const Matched global = match_clips({left, flared}, colour_only(0));
  const Matched half = match_clips({left, flared}, colour_only(0.5));
  const Matched local = match_clips({left, flared}, colour_only());
  double last = error_where(local.views[1][0], right[0], is_in_flare);
  for (std::size_t frame = 0; frame < right.size(); ++frame) {
    const double error = error_where(local.views[1][frame], right[frame], is_in_flare);
    const double halfway = error_where(half.views[1][frame], right[frame], is_in_flare);
    EXPECT_LT(error, error_where(flared[frame], right[frame], is_in_flare) / 4);
    EXPECT_LT(error, halfway);
    EXPECT_LT(halfway, error_where(global.views[1][frame], right[frame], is_in_flare));
    EXPECT_NEAR(error, std::exchange(last, error), 0.3);
  }
  EXPECT_EQ(local.result.locally_matched_frames, 24);
  const RegionResult worst = global.result.worst_region.value();
  EXPECT_GT(worst.difference, 6);
  EXPECT_LT(local.result.worst_surfaces.value().after,
            global.result.worst_surfaces.value().after / 2);
}

TEST_F(MatchLocally, LeavesAPairThatAgrees) {
  EXPECT_EQ(match_clips({left, right}, colour_only()).result.locally_matched_frames, 0);
}

TEST_F(MatchLocally, MovesBothEyesToTheirMiddle) {
  MatchOptions options = colour_only();
  options.rig.reference.midpoint = true;
  const Clip flared = changed(left, with_flare);
  const Matched matched = match_clips({left, flared}, options);
  const double apart = error_where(left[12], flared[12], is_in_flare);
  EXPECT_LT(error_where(matched.views[0][12], matched.views[1][12], is_in_flare), apart / 4);
  EXPECT_NEAR(error_where(matched.views[0][12], left[12], is_in_flare), apart / 2, apart / 5);
}

TEST_F(MatchLocally, ServesEveryDenselyLinkedView) {
  const Clip flared = changed(right, with_flare);
  const Matched matched = match_clips({left, left, flared}, colour_only());
  EXPECT_LT(error_where(matched.views[2][12], right[12], is_in_flare),
            error_where(flared[12], right[12], is_in_flare) / 3);
}

TEST_F(MatchLocally, NeitherPaintsInNorTintsAwayWhatOneEyeAloneSees) {
  const auto is_thing = [](Point at) { return squared_length(at - Point{-0.4F, 0.1F}) < 0.004F; };
  const auto with_thing = [&](int /*frame*/, Rgb colour, Point at) {
    return is_thing(at) ? Rgb{0.8F, 0.15F, 0.6F} : colour;
  };
  const Clip flared = changed(right, with_flare);
  const Matched in_left = match_clips({changed(left, with_thing), flared}, colour_only());
  EXPECT_LT(error_where(in_left.views[1][12], right[12], is_thing), 3);
  const Matched in_right = match_clips({left, changed(flared, with_thing)}, colour_only());
  EXPECT_LT(error_where(in_right.views[1][12], changed(right, with_thing)[12], is_thing), 3);
}

TEST_F(MatchLocally, HoldsTheCorrectionWhileAFingerCoversTheReference) {
  const Clip covered = changed(left, [](int frame, Rgb colour, Point at) {
    return frame >= 12 && at.x < 0.6F ? Rgb{0.45F, 0.2F, 0.15F} : colour;
  });
  const Matched matched = match_clips(
      {covered, changed(right, [](int, Rgb seen, Point at) { return all_at_once(seen, at); })},
      colour_only());
  for (std::size_t frame = 0; frame < right.size(); ++frame) {
    EXPECT_LT(mean_difference(matched.views[1][frame], right[frame]), 2) << frame;
  }
}

TEST_F(MatchLocally, BelievesAFlareThatIsManyTimesAsBrightAsItsSurface) {
  const auto at_night = [](int /*frame*/, Rgb colour, Point /*position*/) { return colour * 0.4F; };
  const Clip truth = changed(right, at_night);
  const Clip flared = changed(truth, [](int /*frame*/, Rgb colour, Point at) {
    const float veil = std::exp(-squared_length(at - flare_centre) / 0.05F);
    return srgb_from_linear(linear_from_srgb(colour) + Rgb{0.02F, 0.14F, 0.08F} * veil);
  });
  const Matched matched = match_clips({changed(left, at_night), flared}, colour_only());
  for (std::size_t frame = 0; frame < truth.size(); ++frame) {
    EXPECT_LT(error_where(matched.views[1][frame], truth[frame], is_in_flare),
              error_where(flared[frame], truth[frame], is_in_flare) / 4)
        << frame;
  }
}

TEST_F(MatchLocally, ServesAWideRigAndOneWhoseRowsDisagree) {
  const sample::Scene scene(local_size);
  for (const auto& [baselines, rows_down] : {std::pair{7.F, 0}, std::pair{1.F, 6}}) {
    Clip truth;
    for (int frame = 0; frame < std::ssize(left); ++frame) {
      const Proxy level = make_proxy(scene.render_from(baselines, frame / 30.0), local_size);
      truth.push_back(generate(local_size, [&, down = rows_down](int x, int y) {
        return level(x, std::max(y - down, 0));
      }));
    }
    const Clip flared = changed(truth, with_flare);
    const Matched matched = match_clips({left, flared}, colour_only());
    for (std::size_t frame = 0; frame < truth.size(); ++frame) {
      EXPECT_LT(error_where(matched.views[1][frame], truth[frame], is_in_flare),
                error_where(flared[frame], truth[frame], is_in_flare) / 3)
          << baselines << ' ' << frame;
      EXPECT_LT(mean_difference(matched.views[1][frame], truth[frame]), 1.5)
          << baselines << ' ' << frame;
    }
  }
}

TEST(MatchASmallNearSubject, LeavesNoGhostOnWhatItHides) {
  sample::Scene scene(local_size);
  scene.add_butterfly({0.75F, 0.95F, 1.2F});
  std::vector<Clip> clips(2);
  for (int frame = 0; frame < 20; ++frame) {
    for (const Eye eye : {Eye::left, Eye::right}) {
      clips[eye == Eye::left ? 0 : 1].push_back(
          make_proxy(scene.render(eye, 8 + frame / 30.0), local_size));
    }
  }
  const Clip bare = scene_clip(Eye::left, local_size, 20, 8);
  const Matched matched = match_clips({clips[0], changed(clips[1], with_flare)}, colour_only());
  for (std::size_t frame = 0; frame < bare.size(); ++frame) {
    const auto is_hidden_in_left = where_they_differ(clips[0][frame], bare[frame]);
    EXPECT_LT(error_where(matched.views[1][frame], clips[1][frame], is_hidden_in_left), 3) << frame;
  }
}

Clip butterfly_clip(Eye eye, int frame_count, Rgb sheen) {
  constexpr Size size{640, 360};
  sample::Scene scene(size);
  scene.add_butterfly(sheen);
  Clip clip;
  for (int frame = 0; frame < frame_count; ++frame) {
    clip.push_back(make_proxy(scene.render(eye, frame / 30.0), size));
  }
  return clip;
}

TEST(MatchASmallNearSubject, IsMeasuredAndCorrectedOnEveryFrameOfAVideo) {
  const Clip left = butterfly_clip(Eye::left, 12, Rgb::grey(1));
  const Clip truth = butterfly_clip(Eye::right, 12, Rgb::grey(1));
  const Clip seen = butterfly_clip(Eye::right, 12, {0.75F, 0.95F, 1.2F});
  EXPECT_GT(match_clips({left, seen}, colour_only(0)).result.worst_region.value().difference, 5);
  const Matched matched = match_clips({left, seen}, colour_only());
  for (std::size_t frame = 0; frame < seen.size(); ++frame) {
    const auto is_subject = where_they_differ(seen[frame], truth[frame]);
    EXPECT_LT(error_where(matched.views[1][frame], truth[frame], is_subject),
              0.6 * error_where(seen[frame], truth[frame], is_subject))
        << frame;
  }
}

TEST(MatchASmallNearSubject, ThatIsNarrowerThanItsParallax) {
  const Proxy truth = butterfly_clip(Eye::right, 1, Rgb::grey(1))[0];
  const Clip seen = butterfly_clip(Eye::right, 1, {0.75F, 0.95F, 1.2F});
  const auto is_subject = where_they_differ(seen[0], truth);
  const Matched matched =
      match_clips({butterfly_clip(Eye::left, 1, Rgb::grey(1)), seen}, colour_only());
  EXPECT_LT(error_where(matched.views[1][0], truth, is_subject),
            0.5 * error_where(seen[0], truth, is_subject));
  EXPECT_LT(mean_difference(matched.views[1][0], truth), 0.6);
}

}  // namespace
}  // namespace stereofuse::test

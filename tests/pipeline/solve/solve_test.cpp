#include <gmock/gmock.h>
#include "core/statistics.hpp"
#include "fusion/flow/corner_tracks.hpp"
#include "pipeline/solve/fingerprints.hpp"

#include "pipeline/jobs/match/render_solve.hpp"
#include "pipeline/solve/solve_file.hpp"
#include "tests/pipeline/match/staged_take.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse::test {
namespace {

using sample::Eye;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr Size size{192, 108};

/// Two rows low, with other colours, a tinted patch, and an exposure that jumps.
Clip by_second_camera(const Clip& truth) {
  return changed(truth, [&](int frame, Rgb /*colour*/, Point position) {
    const float tint = 0.3F * std::exp(-squared_length(position - Point{0.3F, 0}) / 0.02F);
    const Rgb colour =
        mix(truth[frame].interpolate(pixel_at(position, size) - Point{0, 2}), {1, 0.6F, 0}, tint);
    return exposed(all_at_once(colour, position), Rgb::grey(frame < 20 ? 0 : 0.3F));
  });
}

class Solve : public testing::Test {
 protected:
  void record(int frames) const {
    store_clip(scene_clip(Eye::left, size, frames), folder_ / "left.y4m");
    store_clip(by_second_camera(scene_clip(Eye::right, size, frames)), folder_ / "right.y4m");
  }

  [[nodiscard]] MatchOptions job(const std::string& output, const SolveOptions& solve) const {
    return {.input = {.sources = {folder_ / "left.y4m", folder_ / "right.y4m"}},
            .sync = {.automatic = false},
            .output = {.path = folder_ / output, .overwrite = true},
            .solve = solve};
  }
  [[nodiscard]] MatchOptions saving(const std::string& output = "first.y4m") const {
    return job(output, {.target = solve_});
  }
  [[nodiscard]] MatchOptions rendering(const std::string& output = "second.y4m") const {
    return job(output, {.source = solve_});
  }
  [[nodiscard]] std::string frames_of(const std::string& name) const {
    const std::string bytes = folder_.read(name);
    return bytes.substr(bytes.find("FRAME"));
  }

  ScratchFolder folder_;
  std::filesystem::path solve_ = folder_ / "take.solve";
};

TEST_F(Solve, RendersTheSamePixelsWholeOrInParts) {
  record(70);
  const auto busy = [](MatchOptions options) {
    options.front_end.white_balance = BalanceMethod::grey_world;
    options.rig.smoothing = 0.2;  // So that the solve has several runs.
    options.sharpness.automatic = true;
    options.sync.offset_frames = {2};
    return options;
  };
  MatchOptions first = busy(saving());
  first.excerpt.start.value = 3;
  first.solve.only = true;
  const MatchResult solved = match(first, {});
  EXPECT_THAT(folder_.names(), testing::ElementsAre("left.y4m", "right.y4m", "take.solve"));
  EXPECT_GT(solved.locally_matched_frames, 60);

  first.solve = {};
  match(first, {});

  MatchOptions second = rendering();
  second.front_end = first.front_end;
  const MatchResult rendered = match(second, {});
  EXPECT_TRUE(folder_.read("first.y4m") == folder_.read("second.y4m"));
  EXPECT_EQ(rendered.views[1].sync.offset_frames, 2);
  EXPECT_EQ(rendered.colour_difference.value().after, solved.colour_difference.value().after);

  std::string joined;
  for (const int start : {0, 27, 54}) {
    second.excerpt = {{static_cast<double>(start)}, 27};
    match(second, {});
    joined += frames_of("second.y4m");
  }
  EXPECT_TRUE(joined == frames_of("first.y4m"));
}

TEST_F(Solve, TakesUnder200KilobytesASecond) {
  record(60);
  EXPECT_EQ(match(saving(), {}).locally_matched_frames, 60);
  EXPECT_LT(file_size(solve_), 400'000U);
}

TEST_F(Solve, RendersInAnotherLayoutWhatThatLayoutWouldGet) {
  record(8);
  match(saving(), {});
  for (MatchOptions options : {job("first.y4m", {}), rendering()}) {
    options.output.layout = Layout::half_tab;
    match(options, {});
  }
  EXPECT_TRUE(folder_.read("first.y4m") == folder_.read("second.y4m"));
}

TEST_F(Solve, RefusesOtherFootageWithTheCause) {
  record(12);
  match(saving(), {});
  const auto refuses = [&](const MatchOptions& options, const std::string& cause) {
    EXPECT_THAT([&] { match(options, {}); }, ThrowsMessage<FileError>(HasSubstr(cause)));
    EXPECT_FALSE(exists(options.output.path));
  };
  MatchOptions options = rendering();
  options.input.swap_eyes = true;
  refuses(options, "take.solve: this solve is of other pictures than");
  options = rendering();
  options.front_end.white_balance = LightTemperature{5500};
  refuses(options, "the same `wb`");
  options = rendering();
  options.input.sources.push_back(options.input.sources[0]);
  refuses(options, "of 2 views, but there are 3");
  options = rendering();
  options.excerpt.start.value = 12;
  refuses(options, "past the 12 frames");
  record(20);
  refuses(rendering(), "192x108 at 30 fps for 0.40 s, but");
}

TEST_F(Solve, AnyDamageIsRefusedAtOnce) {
  record(3);
  match(saving(), {});
  const std::string whole = folder_.read("take.solve");
  const auto refuses = [&](const std::string& bytes, const std::string& cause) {
    folder_.write("take.solve", bytes);
    EXPECT_THAT([&] { SolveReader{solve_}; }, ThrowsMessage<FileError>(HasSubstr(cause)));
  };
  for (std::size_t at = 19; at < whole.size(); at += at < 60 ? 1 : 37) {
    refuses(whole.substr(0, at), "it ends early");
    std::string flipped = whole;
    flipped[at] = static_cast<char>(flipped[at] ^ 4);
    refuses(flipped, "take.solve: this solve is damaged");
  }
  refuses("", "this is not a solve");
  refuses(folder_.read("left.y4m"), "this is not a solve");
  refuses("stereofuse solve 3" + whole.substr(18), "has version 3");
}

TEST(StoredSolve, Version1StillOpensWhole) {
  // Of the sample at 160x90, with --wb auto.
  SolveReader solve(std::filesystem::path(STEREOFUSE_TEST_FILES) / "solve-version-1.solve");
  const SolveSummary& summary = solve.summary();
  EXPECT_EQ(summary.frames, 45);
  EXPECT_EQ(summary.views.at(1).size, (Size{160, 90}));
  EXPECT_EQ(summary.found.views.at(1).name, "right.mp4");
  EXPECT_EQ(summary.found.views.at(1).sync.basis, SyncBasis::no_evidence);
  EXPECT_NEAR(summary.found.colour_difference.value().before, 9.1945, 1e-4);
  const Rgb corrected = solve.find<FrameColours>(40).value().views.at(1).correction()(
      {0.6F, 0.4F, 0.3F}, {0.5F, -0.5F});
  EXPECT_NEAR(corrected.r, 0.747046, 1e-5);
  EXPECT_NEAR(corrected.g, 0.471641, 1e-5);
  EXPECT_NEAR(corrected.b, 0.332239, 1e-5);
  EXPECT_NEAR(solve.find<FrameBalances>(40).value().views.at(1).value().gain.r, 1.284369, 1e-5);
  EXPECT_EQ(solve.find<Fingerprints>(40).value().views.at(0).size(), 36);
  EXPECT_EQ(solve.find<PairWarp>(40).value().shape.pixels_in_unit, 80);
}

TEST(StoredSolve, EveryVersionKeepsEachTermOfItsGeometry) {
  // Of the sample at 160x90, with --shift 3 --roll 1 --zoom 1.02 --convergence 2 --reference right
  // --sync 2, and with --sharpness auto against a blurred left eye.
  for (const char* name : {"solve-version-1-geometry.solve", "solve-version-2.solve"}) {
    SolveReader solve(std::filesystem::path(STEREOFUSE_TEST_FILES) / name);
    const PairWarp warp = solve.find<PairWarp>(2).value();
    EXPECT_THAT(warp.misalignment.terms,
                testing::Pointwise(testing::FloatNear(1e-5F),
                                   {3.F / 80, 0.0174533F, 0.02F, 0.F, 0.F, 0.F, 0.F}));
    EXPECT_FLOAT_EQ(warp.parallax, -0.04F);
    EXPECT_EQ(warp.fixed_view, 1);
    EXPECT_NEAR(1 / warp.crop.scale, solve.summary().found.shots.at(0).zoom, 1e-5);
    EXPECT_LT(solve.find<PairBlur>(2).value().blur, 0);
    EXPECT_NEAR(solve.summary().found.views.at(1).sync.clock.start, 2.0 / 30, 1e-9);
    EXPECT_NEAR(solve.summary().found.shots.at(0).convergence_percent, 2, 1e-5);
    EXPECT_FALSE(solve.find<FrameBalances>(2));
  }
}

TEST_F(Solve, WhatIsSetByHandActsOnTopOfItButNeverTwice) {
  record(3);
  const auto converged = [](MatchOptions options) {
    options.alignment.convergence.percent = 5;
    return options;
  };
  match(converged(saving()), {});
  match(converged(rendering()), {});
  EXPECT_TRUE(folder_.read("first.y4m") == folder_.read("second.y4m"));

  match(saving(), {});
  const JobControl control;
  SolvedTake take(solve_, open_cameras(saving().input, {}, control), control);
  const auto lead_of = [&](const MatchOptions& overrides) {
    const std::vector<Frame> eyes = take.render_frame(2, {}, overrides);
    std::vector<float> across;
    std::vector<float> down;
    for (const PointMatch& track : track_corners(make_grey_proxy(eyes[0], size),
                                                 make_grey_proxy(eyes[1], size), nullptr, 200)) {
      const Point apart = pixel_at(track.second, size) - pixel_at(track.first, size);
      across.push_back(apart.x);
      down.push_back(apart.y);
    }
    return Point{median(across), median(down)};
  };
  const Point solved = lead_of({});
  const Point moved = lead_of(converged({.alignment = {.manual = ManualAlignment{.shift = 2}}}));
  EXPECT_NEAR(moved.x - solved.x, 0.05 * size.width * 1.05, 0.6);
  EXPECT_NEAR(moved.y - solved.y, 2.1, 0.4);
}

TEST_F(Solve, AKnownRigCorrectsATakeWithNothingToMatchOn) {
  record(8);
  match(saving(), {});
  const Clip wall(4, Proxy(size, {0.5F, 0.6F, 0.7F}));
  const Clip seen =
      changed(wall, [](int, Rgb colour, Point at) { return all_at_once(colour, at); });
  const double untouched = mean_difference(seen[0], wall[0]);
  const Matched matched =
      match_clips({wall, seen}, {.sync = {.automatic = false}, .solve = {.rig = solve_}});
  EXPECT_LT(mean_difference(matched.views[1][2], wall[2]), untouched / 4);
  EXPECT_GT(matched.result.shots[0].zoom, 1.01);
}

TEST_F(Solve, AKnownRigSpeaksForColoursThatTheTakeLacksButNotForItsExposure) {
  record(8);
  match(saving(), {});
  const Clip dull(2, paint_proxy(size, [](Point position) {
                    return Rgb::grey(0.3F + 0.15F * luma(mottle(position)));
                  }));
  const auto camera = [](Rgb colour, Point position) {
    return exposed(all_at_once(colour, position), Rgb::grey(0.4F));
  };
  const Clip seen = changed(dull, [&](int, Rgb colour, Point at) { return camera(colour, at); });
  // A fit that has seen only grey also wipes out the rounding of chroma, which is no fair gain.
  const auto coarse = [](const Proxy& picture) {
    return make_proxy(
        paint_frame(size, PixelFormat::srgb(16),
                    [&](Point at) { return picture.interpolate(pixel_at(at, size)); }),
        {4, 3});
  };
  struct Residuals {
    double on_take;
    double on_sky;
  };
  const auto residuals = [&](const std::filesystem::path& rig) {
    const ScratchFolder kept;
    const Matched matched = match_clips({dull, seen}, {.sync = {.automatic = false},
                                                       .alignment = {.automatic = false},
                                                       .solve = {kept / "dull.solve", {}, rig}});
    const Rgb sky{0.45F, 0.6F, 0.8F};
    const Correction correction =
        SolveReader(kept / "dull.solve").find<FrameColours>(1).value().views[1].correction();
    return Residuals{mean_difference(coarse(matched.views[1][1]), coarse(dull[1])),
                     ciede2000(lab_from_srgb(correction(camera(sky, {}), {})), lab_from_srgb(sky))};
  };
  const Residuals alone = residuals({});
  const Residuals helped = residuals(solve_);
  EXPECT_LT(helped.on_sky, 0.6 * alone.on_sky);
  EXPECT_LT(helped.on_take, alone.on_take + 0.1);
}

}  // namespace
}  // namespace stereofuse::test

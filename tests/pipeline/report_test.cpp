#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "core/statistics.hpp"
#include "pipeline/jobs/match/match_reporter.hpp"
#include "pipeline/report/heat_map.hpp"
#include "pipeline/report/report_page.hpp"
#include "pipeline/report/wording.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {
namespace {

using report::Report;
using report::Tone;

using testing::HasSubstr;

/// Greys all over the picture, which the right half of the second view shows `gain` times as light.
ColourPairs greys(float gain) {
  ColourPairs pairs;
  for (int i = 0; i < 40 * 24; ++i) {
    const Point position = normalise(point(i % 40, i / 40), {40, 24});
    const Rgb grey = Rgb::grey(0.5F);
    ColourPair& pair = pairs.emplace_back();
    pair.first.position = pair.second.position = position;
    pair.first.colour = grey;
    pair.second.colour = position.x > 0 ? grey * gain : grey;
    pair.weight = 1;
  }
  return pairs;
}

TEST(Report, OfTwoHoursOfNoiseIsSmallAndKeepsAFaultOfTwoSeconds) {
  constexpr int rate = 24;
  constexpr int fault = 100'008;
  const Rig rig{{960, 540}};
  std::minstd_rand random(1);
  const auto noise = [&](Point) {
    std::uniform_real_distribution<float> level;
    return Rgb{level(random), level(random), level(random)};
  };
  std::vector<Frame> frames;
  frames.push_back(paint_frame({720, 404}, PixelFormat::srgb(8), noise));
  frames.push_back(frames.front().share());
  const ColourEvidence alike{.fine = {subsample(greys(1), 20)}};
  const ColourEvidence unlike{.fine = {greys(1.4F)}};
  const MatchOptions options;
  report::MatchReporter reporter(options, rig, rate, {});
  FrameState state{.frames = std::move(frames)};
  state.solution.put(FrameColours{std::vector<FrameColour>(2)});
  for (int frame = 0; frame < 2 * 3600 * rate; ++frame) {
    state.role = {frame, frame % (3 * rate) == 0, false, frame % rate == 0};
    const bool is_faulty = frame == fault || frame == fault + rate;
    state.evidence.put(is_faulty ? unlike : (state.role.is_analysed ? alike : ColourEvidence()));
    reporter.deliver(state);
  }
  const Report made = reporter.report(std::vector<View>(2),
                                      {{.views = std::vector<ViewResult>(2), .shots = {{}}}}, {});

  EXPECT_LT(report::page_of(made, {}).size(), 10'000'000);
  EXPECT_EQ(made.tone, Tone::bad);
  EXPECT_THAT(made.findings.at(0).text, HasSubstr("from 1:09:27.00 to 1:09:29.00"));
  EXPECT_THAT(made.moments.at(0).title, HasSubstr("frame 100008"));
  EXPECT_LE(made.moments.size(), report::Gallery::max_shots + 3);
  EXPECT_THAT(made.moments.back().title, HasSubstr(" at 1:5"));
  const std::vector<report::PlotPoint>& line = made.plots.at(0).series.at(1).points;
  EXPECT_LE(line.size(), 2 * report::PlotLine::max_runs);
  EXPECT_EQ(std::ranges::max(line, {}, &report::PlotPoint::value).at, fault / rate);
}

TEST(Report, WhatIsLeftOfAFaultIsOnlyAWarningIfItIsBothBriefAndSlight) {
  const auto tone = [](double mean, double worst) {
    return report::residual_tone({DefectKind::colour, Verdict::defect, 3, mean, worst});
  };
  EXPECT_EQ(tone(2, 3.5), Tone::warning);
  EXPECT_EQ(tone(2, 6), Tone::bad);
  EXPECT_EQ(tone(3.2, 3.5), Tone::bad);
}

TEST(Report, HeatMapIsHotWhereTheViewsDifferAndGreyWhereNothingWasCompared) {
  const Frame picture =
      paint_frame({160, 96}, PixelFormat::srgb(8), [](Point) { return Rgb::grey(0.5F); });
  report::ColourPoints points;
  for (const ColourPair& pair : greys(1.4F)) {
    if (pair.first.position.y < 0) {
      points.push_back(
          {.position = pair.first.position,
           .before = {lab_from_srgb(pair.second.colour), lab_from_srgb(pair.first.colour)}});
    }
  }
  const Frame map = report::heat_map(picture, points, report::Stage::before);
  const Rgb cold = codes_at(map, 40, 20);
  const Rgb hot = codes_at(map, 120, 20);
  const Rgb unseen = codes_at(map, 120, 80);
  EXPECT_GT(cold.b, cold.r + 60);
  EXPECT_GT(hot.r, hot.b + 100);
  EXPECT_EQ(unseen.r, unseen.b);
}

}  // namespace
}  // namespace stereofuse::test

#include <gmock/gmock.h>

#include <cmath>

#include "calibration/chart/patch_reading.hpp"
#include "calibration/chart/reference_table.hpp"
#include "calibration/profile/model_choice.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

ReferenceChart table_of(std::string_view text, Size grid = {2, 1},
                        std::optional<TableWhite> white = {}) {
  return parse_reference_table(text, "t.csv", grid, white);
}

std::string refusal_of(std::string_view text) {
  try {
    table_of(text);
  } catch (const FileError& error) {
    return error.what();
  }
  return "accepted";
}

float distance(Rgb first, Rgb second) {
  return std::sqrt(dot(first - second, first - second));
}

TEST(Spreadsheet, KeepsQuotedCellsWholeAndCountsLines) {
  const auto rows = parse_spreadsheet("a;b\n;\n\"x;\"\"y\"\"\nz\"; 1,5 \nlast;2;;", "t.csv");
  ASSERT_EQ(rows.size(), 3);
  EXPECT_THAT(rows[1].cells, ElementsAre("x;\"y\"\nz", "1,5"));
  EXPECT_THAT(rows[2].cells, ElementsAre("last", "2"));
  EXPECT_EQ(rows[2].line, 5);
  EXPECT_EQ(csv_text("=HYPERLINK(\"x\")"), "\"'=HYPERLINK(\"\"x\"\")\"");
}

TEST(ReferenceTable, ReadsOneRedAndOneWhiteHoweverTheyAreSaved) {
  for (const char* text : {
           "name,L,a,b\nred,54.29,80.81,69.89\nwhite,100,0,0\n",
           "Chart 7\n\nName;L*;a*;b*;\nred;54,29;80,81;69,89;\n;;;;\nwhite;100;0;\u22120;\n",
           "R\tG\tB\tL\tA\tB\n255\t0\t0\t54,29\t80,81\t69,89\n9\t9\t9\t100\t0\t0",
           "No.,L*(D65),a*(D65),b*(D65)\n2,100,0,0\n1,\"53,24\",80.09,67.20\n",
           "X Y Z x y\n43.607 22.250 1.393 0.6 0.3\n96.422  100 82.521 0.3 0.4\n",
           "# D65\nZ,Y,X\n-,-,-\n0.01933,0.21267,0.41246\n1.08883,1,0.95047\n",
           ("CGATS.17\nBEGIN_DATA_FORMAT\nSAMPLE_NAME LAB_L\nLAB_A LAB_B\nEND_DATA_FORMAT\n"
            "BEGIN_DATA\n# note\n\"a red\"\t54,29 80,81 69,89\nwhite 100 0 0\nEND_DATA\n"),
       }) {
    const ReferenceChart chart = table_of(text);
    EXPECT_LT(distance(chart[0].linear, {1, 0, 0}), 1e-3) << text;
    EXPECT_LT(distance(chart[1].linear, {1, 1, 1}), 1e-3) << text;
  }
  const ReferenceChart display =
      table_of("X,Y,Z\n82.49,42.53,3.87\n190.09,200,217.77", {2, 1}, TableWhite::brightest);
  EXPECT_LT(distance(display[0].linear, {1, 0, 0}), 1e-3);
}

TEST(ReferenceTable, FollowsLabelsThatRunDownTheColumns) {
  std::string order;
  for (const ReferencePatch& patch : table_of(
           "patch,id,L,a,b\nA1,1,9,0,0\nA2,2,9,0,0\nB1,3,9,0,0\nB2,4,9,0,0\nC1,5,9,0,0\nC2,6,9,0,0",
           {3, 2})) {
    order += patch.name;
  }
  EXPECT_EQ(order, "A1B1C1A2B2C2");
}

TEST(ReferenceTable, RefusesWhatItCouldMisread) {
  for (const auto& [text, cause] : std::vector<std::pair<const char*, const char*>>{
           {"L,a,b\n1,2,3\n", "t.csv: found 1 rows, but a chart of 2x1 patches needs 2"},
           {"1,2,3\n4,5,6\n", "no header"},
           {"L,a,b\n1,2,3\n50,5,1,5,2,5\n", "line 3 has 6 cells"},
           {"L,a,b\n1,2,3\n50,nan,1\n", "line 3 has 'nan' for a"},
           {"L,a,b\n1,2,3\n5429,0,1\n", "from 0 to 110"},
           {"L,a,b\n1,2,3\n\"4,5,6\n", "line 3 is never closed"},
           {"X,Y,Z\n1,2,3\n190,200,217\n", "`reference-white` brightest"},
           {"X,Y,Z\n1,2,3\n86,90,98\n", "too blue for D50"},
           {"x,y,z\n0.6,0.3,0.1\n0.345,0.359,0.296\n", "chromaticities"},
           {"BEGIN_DATA_FORMAT\nL a b\nEND_DATA_FORMAT\nBEGIN_DATA\n1 2 3\n4 5 6", "cut off"}}) {
    EXPECT_THAT(refusal_of(text), HasSubstr(cause));
  }
}

TEST(PatchReading, IgnoresASpeckAndNoticesClipping) {
  const Rgb paint{0.8F, 0.4F, 0.2F};
  const Quad patch{{{2, 2}, {17, 2}, {17, 17}, {2, 17}}};
  Image<Rgb> picture({20, 20}, paint);
  std::fill_n(&picture(0, 9), 40, Rgb::grey(1));
  EXPECT_LT(distance(read_patch(picture, patch)->colour, paint), 1e-5);
  EXPECT_FALSE(read_patch(picture, patch)->is_clipped);
  EXPECT_TRUE(read_patch(Image<Rgb>({20, 20}, {1, 0.4F, 0.2F}), patch)->is_clipped);
  EXPECT_FALSE(read_patch(Image<Rgb>({5, 5}), patch));
}

/// Crosstalk, a cast, lifted blacks and another gamma in each channel.
Rgb photographed(Rgb light) {
  const Rgb sensed{dot(light, {0.62F, 0.1F, 0.03F}), dot(light, {0.04F, 0.5F, 0.06F}),
                   dot(light, {0.01F, 0.07F, 0.37F})};
  const Rgb encoded = srgb_from_linear(sensed);
  return Rgb::grey(0.02F) +
         Rgb{std::pow(encoded.r, 1.1F), std::pow(encoded.g, 1.15F), std::pow(encoded.b, 1.2F)};
}

std::vector<PatchSample> shots_in(const std::vector<ShotLight>& lights) {
  const ReferenceChart chart = colour_checker_reference(CheckerEdition::before_2014);
  std::vector<PatchSample> samples;
  for (int i = 0; i < 24 * std::ssize(lights); ++i) {
    const Point position = normalise(point(i % 6, i % 24 / 6), colour_checker_grid);
    const Rgb truth = chart[i % 24].linear;
    const Rgb noise = each_channel(Rgb{1, 2, 3} * static_cast<float>(i * i),
                                   [](float phase) { return 0.001F * std::sin(phase); });
    samples.push_back({photographed(truth * std::exp2(lights[i / 24].stops_at(position))) + noise,
                       truth, i % 24, i / 24, position});
  }
  return samples;
}

/// Over colours that are not on the chart, many of them more vivid.
double scene_error(const CameraProfile& profile) {
  const ReferenceChart scene = display_patches({10, 20});
  double sum = 0;
  for (const ReferencePatch& patch : scene) {
    sum += ciede2000(lab_from_linear(patch.linear),
                     lab_from_srgb(profile(photographed(patch.linear))));
  }
  return sum / static_cast<double>(scene.size());
}

TEST(ChartFit, EveryModelUndoesAPlantedCameraAndKeepsGreysSmoothAndNeutral) {
  const ModelChoice choice = choose_model(shots_in({{}}), profile_models, {0.F}, {});
  for (const ModelTrial& trial : choice.trials) {
    const CameraProfile& profile = trial.fit.profile;
    SCOPED_TRACE(name_of(profile.model));
    EXPECT_LT(scene_error(profile), 0.5);
    EXPECT_GT(trial.leave_one_out_error, trial.fitted_error);
    EXPECT_TRUE(trial.fit.lights[0].is_even());
    // The darkest patch is at code 50. Far below it only the ramp's shape can be known.
    Rgb previous = profile(photographed({}));
    for (int code = 1; code <= 255; ++code) {
      const Rgb grey = Rgb::grey(static_cast<float>(code) / 255);
      const Rgb graded = profile(photographed(linear_from_srgb(grey)));
      EXPECT_LT(code < 25 ? graded.max() - graded.min() : distance(graded, grey), 0.02) << code;
      EXPECT_GE((graded - previous).min(), 0) << code;
      EXPECT_LT((graded - previous).max(), 1.5 / 255) << code;
      previous = graded;
    }
    EXPECT_LT(profile({}).max(), 0.01);
    const Rgb clipped_white = profile(Rgb::grey(1));
    EXPECT_LT(clipped_white.max() - clipped_white.min(), 0.005);
  }
}

TEST(ChartFit, KeepsUnevenLightOutOfTheProfile) {
  const ShotLight lamp{.slope = {0.2F, -0.1F}, .falloff = 0.3F};
  const ChartFit fit = choose_model(shots_in({lamp}), profile_models, {0.F}, {}).best().fit;
  EXPECT_NEAR(fit.lights[0].slope.x, 0.2, 0.03);
  EXPECT_NEAR(fit.lights[0].slope.y, -0.1, 0.03);
  EXPECT_NEAR(fit.lights[0].falloff, 0.3, 0.05);
  EXPECT_LT(scene_error(fit.profile), 0.6);
}

TEST(ChartFit, LevelsShotsByTheirSettingsOrWithoutThem) {
  const ChartFit fit = fit_chart(shots_in({{}, {.level = -2}, {.level = -1}}),
                                 {.stated_levels = {0.F, -1.95F, std::nullopt}});
  EXPECT_NEAR(fit.lights[1].level, -2, 0.04);
  EXPECT_NEAR(fit.lights[2].level, -1, 0.04);
  EXPECT_LT(scene_error(fit.profile), 0.5);
}

}  // namespace
}  // namespace stereofuse

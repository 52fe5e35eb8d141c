#include <gmock/gmock.h>

#include "cli/parse/arguments.hpp"
#include "cli/parse/config_file.hpp"
#include "cli/parse/spelling.hpp"
#include "cli/parse/values.hpp"
#include "cli/terminal/progress_text.hpp"
#include "core/error.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::cli {
namespace {

using testing::ElementsAre;

TEST(Values, TimesAreSecondsOrClockReadings) {
  EXPECT_EQ(parse_time("2.5s"), 2.5);
  EXPECT_EQ(parse_time("1:30"), 90);
  EXPECT_EQ(parse_time("1:02:03.5"), 3723.5);
  for (const char* text : {"", "s", "2.5", "-1s", "1:60", "1:", "1:2:3:4", "1:30s", "nans"}) {
    EXPECT_THROW(parse_time(text), UsageError) << text;
  }
}

TEST(Values, NumbersAreWholeTextsWithinBounds) {
  EXPECT_EQ(parse_number("+1.5", {-2, 2}), 1.5);
  EXPECT_EQ(parse_integer("-2", {-2, 2}), -2);
  for (const char* text : {"", "3", "1,5", "1x", "nan", "inf", "+-1"}) {
    EXPECT_THROW(parse_number(text, {-2, 2}), UsageError) << text;
  }
  EXPECT_THROW(parse_integer("1.5", {0, 2}), UsageError);
  EXPECT_THROW(parse_integer("99999999999", {0, 2}), UsageError);
}

TEST(Spelling, SuggestsOnlyWhatIsNear) {
  const std::vector<std::string> known{"crf", "layout", "smoothing"};
  EXPECT_EQ(suggestion("Layuot", known), "; did you mean layout?");
  EXPECT_EQ(suggestion("smooth", known), "; did you mean smoothing?");
  EXPECT_EQ(suggestion("bitrate", known), "");
}

TEST(Spelling, ColorStandsForColourInFlagsValuesAndKeys) {
  std::filesystem::path file;
  Flags flags;
  flags.path("colour-from", file, "");
  EXPECT_TRUE(read_arguments(flags, test::words_of("--color-from a")).contains("colour-from"));
  EXPECT_EQ(parse_choice("color", {"detail", "colour"}), 1U);
  const test::ScratchFolder folder;
  folder.write("a.toml", "color_from = 'color.png'");
  EXPECT_THAT(read_config(flags, folder / "a.toml").at("colour-from").values,
              ElementsAre("color.png"));
}

TEST(Arguments, TheLastValueCountsUnlessAFlagRepeats) {
  Flags flags;
  flags.add({.kind = Flag::Kind::single, .name = "one"});
  flags.add({.kind = Flag::Kind::repeated, .name = "many"});
  flags.add({.kind = Flag::Kind::operands, .name = "names"});
  const Settings given =
      read_arguments(flags, test::words_of("--many [1,2] a --one 1 --one=-2 b --many 3 -- -c"));
  EXPECT_THAT(given.at("one").values, ElementsAre("-2"));
  EXPECT_THAT(given.at("many").values, ElementsAre("[1,2]", "3"));
  EXPECT_THAT(given.at("names").values, ElementsAre("a", "b", "-c"));
}

TEST(Arguments, StepsKeepTheirOrderAcrossFlagsAndAConfigsComeFirst) {
  std::string taken;
  Flags flags;
  for (const std::string name : {"a", "b", "c", "d"}) {
    flags.step(
        name + name, "", [&taken, name](const std::string& text) { taken += name + text; }, "");
  }
  const test::ScratchFolder folder;
  folder.write("a.toml", "dd = [8, 7]\ncc = 9");
  Settings given = read_arguments(flags, test::words_of("--bb -0.5 --aa=[1,2] --bb -x --aa 3"));
  given.merge(read_config(flags, folder / "a.toml"));
  apply_settings(flags, given);
  apply_steps(flags, given);
  EXPECT_EQ(taken, "d8d7c9b-0.5a[1,2]b-xa3");
}

TEST(ProgressText, GivesFramesSpeedAndTimeLeft) {
  EXPECT_EQ(progress_line({50, 2000}, 2), "frame 50 of 2000, 25.0 fps, 1:18 left");
  EXPECT_EQ(progress_line({50, std::nullopt}, 2), "frame 50, 25.0 fps");
  EXPECT_EQ(progress_line({50, 49}, 2), "frame 50, 25.0 fps");
  EXPECT_EQ(clock_text(3725), "1:02:05");
}

TEST(ProgressText, TheBarFitsItsTerminal) {
  EXPECT_EQ(progress_bar({25, 100}, 1, 80),
            "[######------------------] frame 25 of 100, 25.0 fps, 0:03 left");
  EXPECT_EQ(progress_bar({25, 100}, 1, 16), "frame 25 of 100");
}

}  // namespace
}  // namespace stereofuse::cli

#include "stereofuse/match.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "pipeline/jobs/sample/sample.hpp"
#include "tests/support/process.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::api {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class InstalledApi : public testing::Test {
 protected:
  InstalledApi() {
    const auto [left, right] =
        write_sample({.folder = folder.path(), .size = {320, 180}, .frames = 8}, {});
    options = {.views = {left, right}, .output = folder / "film.mkv"};
  }

  void expect_nothing_written() const {
    EXPECT_THAT(folder.names(), ElementsAre("left.mp4", "right.mp4"));
  }

  test::ScratchFolder folder;
  MatchOptions options;
};

TEST_F(InstalledApi, WritesWhatTheProgramWrites) {
  options.output = folder / "library.y4m";
  options.reference = 1;
  options.first_frame = 2;
  options.frames = 5;
  options.layout = Layout::tab;
  std::vector<std::int64_t> steps;
  const MatchResult result = match(
      options, {.on_progress = [&](const Progress& now) { steps.push_back(now.frames_done); }});

  EXPECT_THAT(steps, ElementsAre(1, 2, 3, 4, 5));
  EXPECT_THAT(result.files, ElementsAre(options.output));
  EXPECT_EQ(std::tuple(result.frames, result.width, result.height), std::tuple(5, 320, 360));
  EXPECT_EQ(result.views.size(), 2);
  ASSERT_TRUE(result.colour_difference);
  EXPECT_LT(result.colour_difference->after, result.colour_difference->before / 3);

  std::vector<std::string> line = test::words_of(
      "match left.mp4 right.mp4 -o program.y4m --reference 1 --start 2 --frames 5 --layout tab");
  line.insert(line.begin(), STEREOFUSE_PROGRAM);
  ASSERT_EQ(test::Process(line, folder.path()).wait().exit_code, 0);
  EXPECT_TRUE(folder.read("library.y4m") == folder.read("program.y4m"));
}

TEST_F(InstalledApi, StopsWhenAskedOrWhenACallbackThrows) {
  bool has_begun = false;
  EXPECT_THROW(match(options, {.on_progress = [&](const Progress&) { has_begun = true; },
                               .stop_requested = [&] { return has_begun; }}),
               Cancelled);
  EXPECT_THROW(
      match(options, {.on_progress = [](const Progress&) { throw std::domain_error("mine"); }}),
      std::domain_error);
  expect_nothing_written();
}

TEST_F(InstalledApi, RefusesWrongOptionsWithItsOwnErrors) {
  for (const auto spoil : std::initializer_list<void (*)(MatchOptions&)>{
           [](MatchOptions& o) { o.views.clear(); },
           [](MatchOptions& o) { o.output.clear(); },
           [](MatchOptions& o) { o.reference = 2; },
           [](MatchOptions& o) { o.reference = -1; },
           [](MatchOptions& o) { o.first_frame = -1; },
           [](MatchOptions& o) { o.frames = 0; },
           [](MatchOptions& o) { o.crf = std::nan(""); },
           [](MatchOptions& o) { o.crf = 99; },
           [](MatchOptions& o) { o.codec = static_cast<Codec>(99); },
       }) {
    MatchOptions wrong = options;
    spoil(wrong);
    EXPECT_THROW(match(wrong), UsageError);
  }
  EXPECT_THROW(match(options, {.threads = -1}), UsageError);
  options.views[1] = folder / "absent.mp4";
  EXPECT_THAT([&] { match(options); }, ThrowsMessage<Error>(HasSubstr("absent.mp4")));
  expect_nothing_written();
}

}  // namespace
}  // namespace stereofuse::api

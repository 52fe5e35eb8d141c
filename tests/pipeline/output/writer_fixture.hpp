#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <vector>

#include "pipeline/io/output/output_writer.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {

/// Where a sample lies.
struct SamplePosition {
  int view = 0;
  int frame = 0;
  int plane = 0;
  int x = 0;
  int y = 0;
};

/// Gives the code of each sample.
using Pattern = std::function<int(const SamplePosition&)>;

/// Each view one grey, in 8-bit Y'CbCr: 60, 100, 140 and so on.
int flat_greys(const SamplePosition& at);

/// Delivers drawn pictures into a scratch folder, and reads them back with FFmpeg's programs.
class WriterTest : public testing::Test {
 protected:
  static std::vector<View> views_of(int count, Size size, const PixelFormat& format = {});

  /// `options.path` is relative to the folder. The frames come at the first view's rate.
  WrittenOutput deliver(OutputOptions options, const std::vector<View>& views, int frames = 2,
                        const Pattern& pattern = flat_greys);
  WrittenOutput deliver(OutputOptions options, const std::vector<View>& views,
                        const Timeline& timeline, const Pattern& pattern = flat_greys);

  /// Runs ffmpeg in the folder, and returns its standard output.
  std::string ffmpeg(const std::string& arguments) const;
  /// The samples of one video stream, plane after plane, in one of FFmpeg's pixel formats.
  [[nodiscard]] std::string decoded(const std::string& file, const std::string& pixel_format,
                                    int stream = 0) const;
  /// ffprobe's lines about the file and its streams, as in `streams.stream.0.width=64`, unquoted.
  [[nodiscard]] std::string probed(const std::string& file, const std::string& more = "") const;

  ScratchFolder folder;
  PixelFormat working_format;  ///< Of the last delivery.
  std::vector<std::string> messages;
};

/// Matches text in which each of `endings` ends a line.
MATCHER_P(has_lines_ending, endings, "") {
  for (const std::string& ending : endings) {
    if (arg.find(ending + '\n') == std::string::npos) {
      *result_listener << "lacks " << ending;
      return false;
    }
  }
  return true;
}

inline auto says(const std::vector<std::string>& endings) {
  return has_lines_ending(endings);
}

}  // namespace stereofuse::test

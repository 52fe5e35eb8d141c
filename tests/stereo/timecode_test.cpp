#include "stereo/sync/timecode.hpp"

#include <gtest/gtest.h>

namespace stereofuse {
namespace {

TEST(Timecode, CountsFramesAtTheTrueRate) {
  constexpr double ntsc = 30000.0 / 1001;
  EXPECT_DOUBLE_EQ(timecode_seconds("01:02:03:05", 25).value_or(0), 3723.2);
  EXPECT_DOUBLE_EQ(timecode_seconds("00:10:00:00", ntsc).value_or(0), 18000 / ntsc);
  EXPECT_DOUBLE_EQ(timecode_seconds("00:01:00;02", ntsc).value_or(0), 1800 / ntsc);
  EXPECT_DOUBLE_EQ(timecode_seconds("00:10:00;00", ntsc).value_or(0), 17982 / ntsc);
}

TEST(Timecode, OtherTextIsNone) {
  for (const char* text : {"", "noon", "01:02:03", "99999999999:00:00:00"}) {
    EXPECT_EQ(timecode_seconds(text, 25), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace stereofuse

#include "calibration/lut/compact_lut.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/files/byte_coding.hpp"
#include "tests/support/planted_cameras.hpp"

namespace stereofuse {
namespace {

TEST(CompactLut, KeepsEveryNodeWithinItsBoundInBytesThatAreMostlyZero) {
  for (const int size : {2, 3, 9, 33}) {
    const Lut3d lut =
        Lut3d::sampling(size, [](Rgb colour) { return test::all_at_once(colour, {}); });
    const std::string bytes = compact_lut(lut);
    const Lut3d back = expand_lut(bytes);
    ASSERT_EQ(back.size(), size);
    for (std::size_t i = 0; i < lut.red_fastest_nodes().size(); ++i) {
      const Rgb residual = back.red_fastest_nodes()[i] - lut.red_fastest_nodes()[i];
      ASSERT_LE(std::max(residual.max(), -residual.min()), 1.001F / 2048);
    }
    if (size == 33) {
      EXPECT_GT(std::ranges::count(bytes, '\0'), 0.85 * static_cast<double>(bytes.size()));
    }
  }
}

TEST(CompactLut, KeepsTheIdentityExactlyAndRefusesBytesThatAreCutShort) {
  const std::string bytes = compact_lut(Lut3d(17));
  EXPECT_TRUE(
      std::ranges::equal(expand_lut(bytes).red_fastest_nodes(), Lut3d(17).red_fastest_nodes()));
  EXPECT_THROW(expand_lut(std::string_view(bytes).substr(0, bytes.size() - 1)), MalformedData);
}

}  // namespace
}  // namespace stereofuse

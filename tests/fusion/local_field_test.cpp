#include "fusion/local/local_field.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "fusion/local/compact_ratios.hpp"
#include "tests/support/painted_frames.hpp"
#include "tests/support/vector_targets.hpp"

namespace stereofuse::test {
namespace {

Rgb wavy_ratios(Point position) {
  return Rgb{std::sin(3 * position.x), std::cos(4 * position.y), position.x} * 0.06F;
}

Rgb muted_mottle(Point position) {
  return mix(mottle(position * 0.3F), Rgb::grey(0.45F), 0.5F);
}

TEST(LocalField, TheKernelDrawsWhatThePlainFormDoes) {
  constexpr Size size{202, 114};
  constexpr Size grid{40, 23};
  for (const PixelFormat& format :
       {PixelFormat{}, PixelFormat{.depth = 10, .subsampling = Subsampling::s422},
        PixelFormat::srgb(8), PixelFormat::srgb(16)}) {
    const Frame source = paint_frame(size, format, muted_mottle);
    const LocalField field{paint_proxy(grid, wavy_ratios), make_proxy(source, grid)};
    const Proxy wanted = make_proxy(
        paint_frame(size, format, [&](Point at) { return field(muted_mottle(at), at); }), size);
    ASSERT_GT(mean_difference(make_proxy(source, size), wanted), 3);
    on_each_vector_target([&] {
      const Frame drawn(size, format);
      apply_local_ratios(field.log_ratios, source, drawn);
      EXPECT_LT(mean_difference(make_proxy(drawn, size), wanted), format.depth > 8 ? 0.3 : 0.9);
    });
  }
}

TEST(LocalField, ZeroRatiosChangeNoCode) {
  for (const Size size : {Size{2, 2}, Size{75, 41}}) {
    const Frame source = paint_frame(size, {}, muted_mottle);
    const Frame drawn(size, {});
    apply_local_ratios(Proxy({std::min(size.width, 9), 2}), source, drawn);
    EXPECT_EQ(mean_difference(make_proxy(drawn, size), make_proxy(source, size)), 0);
  }
}

TEST(LocalField, ACarriedFieldGoesWithItsSubjectAndLeavesNoTrail) {
  constexpr Size grid{128, 72};
  constexpr Rgb sheen{0.3F, 0, -0.2F};
  constexpr float step = 0.05F;
  const auto is_subject = [](Point at) { return squared_length(at) < 0.1F; };
  const auto panned = [&](float by) {
    return paint_proxy(grid, [&](Point position) {
      const Point at = position - Point{by, 0};
      return mottle(at * 2) * 0.4F + (is_subject(at) ? Rgb{0.55F, 0.4F, 0.1F} : Rgb{});
    });
  };
  const LocalField before{
      paint_proxy(grid, [&](Point at) { return is_subject(at) ? sheen : Rgb{}; }), panned(0)};
  const Proxy ratios = carried(before, panned(step)).log_ratios;
  const auto red_at = [&](float x) { return ratios.interpolate(pixel_at({x, 0}, grid)).r; };
  const float edge = std::sqrt(0.1F);
  EXPECT_NEAR(red_at(edge + step / 2), sheen.r, 0.03);
  EXPECT_NEAR(red_at(step / 2 - edge), 0, 0.03);
}

TEST(LocalField, StoredRatiosReadBackExactly) {
  const Proxy exact = paint_proxy({128, 72}, [](Point at) { return mottle(at * 2) * 0.3F; });
  const CompactRatios stored = CompactRatios::of(exact, 5000);

  const Proxy read = CompactRatios::from(stored.bytes).log_ratios;
  ASSERT_EQ(read.size(), stored.log_ratios.size());
  EXPECT_EQ(mean_difference(read, stored.log_ratios), 0);
  EXPECT_ANY_THROW(CompactRatios::from(stored.bytes.substr(0, stored.bytes.size() / 2)));
}

}  // namespace
}  // namespace stereofuse::test

#include "video/input/decoding/icc_transform.hpp"

#include <lcms2.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "core/frame_conversion.hpp"

namespace stereofuse {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

cmsHTRANSFORM transform_to_srgb(std::span<const std::uint8_t> bytes) {
  const Profile source(
      cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
      cmsCloseProfile);
  if (!source || cmsGetColorSpace(source.get()) != cmsSigRgbData) {
    return nullptr;
  }
  const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
  // The optimised 16-bit path is a coarse table, several codes out where a channel nears zero.
  return cmsCreateTransform(source.get(), TYPE_RGB_16, srgb.get(), TYPE_RGB_16,
                            INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
}

/// Whether any of a grid of colours moves by more than one 8-bit code.
bool moves_colours(cmsHTRANSFORM transform) {
  constexpr std::array<std::uint16_t, 4> levels{8000, 24000, 42000, 60000};
  for (int i = 0; i < 64; ++i) {
    const std::array colour{levels[i % 4], levels[i / 4 % 4], levels[i / 16]};
    std::array<std::uint16_t, 3> moved{};
    cmsDoTransform(transform, colour.data(), moved.data(), 1);
    if (!std::ranges::equal(colour, moved, [](int a, int b) { return std::abs(a - b) <= 257; })) {
      return true;
    }
  }
  return false;
}

}  // namespace

IccTransform::IccTransform(std::span<const std::uint8_t> profile)
    : profile_(profile.begin(), profile.end()),
      transform_(transform_to_srgb(profile), cmsDeleteTransform),
      changes_colours_(transform_ && moves_colours(transform_.get())) {}

bool IccTransform::is_for(std::span<const std::uint8_t> profile) const {
  return std::ranges::equal(profile, profile_);
}

Frame IccTransform::apply(const Frame& frame) {
  // Unspecified primaries keep `convert_frame` from converting what the profile is to.
  PixelFormat format = PixelFormat::srgb(16);
  format.primaries = Primaries::unspecified;
  const auto [width, height] = frame.size();
  const Frame rgb = recycler_.take(frame.size(), format);
  convert_frame(frame, rgb);
  tbb::parallel_for(tbb::blocked_range(0, height, 16), [&, count = width](const auto& rows) {
    std::vector<std::array<std::uint16_t, 3>> pixels(count);
    for (int y = rows.begin(); y < rows.end(); ++y) {
      auto* red = rgb.plane(0).row<std::uint16_t>(y);
      auto* green = rgb.plane(1).row<std::uint16_t>(y);
      auto* blue = rgb.plane(2).row<std::uint16_t>(y);
      for (int x = 0; x < count; ++x) {
        pixels[x] = {red[x], green[x], blue[x]};
      }
      cmsDoTransform(transform_.get(), pixels.data(), pixels.data(), count);
      for (int x = 0; x < count; ++x) {
        std::tie(red[x], green[x], blue[x]) = std::tuple_cat(pixels[x]);
      }
    }
  });
  return converted(rgb, PixelFormat::srgb(frame.format().depth), recycler_);
}

}  // namespace stereofuse

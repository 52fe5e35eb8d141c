#include "video/input/decoding/icc_transform.hpp"

#include <lcms2.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cstdlib>

#include "core/image/frame_conversion.hpp"

namespace stereofuse {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

cmsHTRANSFORM transform_to_srgb(std::span<const std::uint8_t> bytes, cmsUInt32Number layout) {
  const Profile source(
      cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
      cmsCloseProfile);
  if (!source || cmsGetColorSpace(source.get()) != cmsSigRgbData) {
    return nullptr;
  }
  const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
  // The optimised 16-bit path is a coarse table, several codes out where a channel nears zero.
  return cmsCreateTransform(source.get(), layout, srgb.get(), layout, INTENT_RELATIVE_COLORIMETRIC,
                            T_BYTES(layout) > 1 ? cmsFLAGS_NOOPTIMIZE : 0);
}

/// Whether any of a grid of colours moves by more than one 8-bit code.
bool moves_colours(cmsHTRANSFORM transform) {
  constexpr std::array<std::uint8_t, 4> levels{40, 100, 160, 230};
  for (int i = 0; i < 64; ++i) {
    const std::array colour{levels[i % 4], levels[i / 4 % 4], levels[i / 16]};
    std::array<std::uint8_t, 3> moved{};
    cmsDoTransform(transform, colour.data(), moved.data(), 1);
    if (!std::ranges::equal(colour, moved, [](int a, int b) { return std::abs(a - b) <= 1; })) {
      return true;
    }
  }
  return false;
}

}  // namespace

IccTransform::IccTransform(std::span<const std::uint8_t> profile)
    : profile_(profile.begin(), profile.end()),
      for_bytes_(transform_to_srgb(profile, TYPE_RGB_8_PLANAR), cmsDeleteTransform),
      for_words_(transform_to_srgb(profile, TYPE_RGB_16_PLANAR), cmsDeleteTransform),
      changes_colours_(is_usable() && moves_colours(for_bytes_.get())) {}

bool IccTransform::is_for(std::span<const std::uint8_t> profile) const {
  return std::ranges::equal(profile, profile_);
}

Frame IccTransform::apply(const Frame& frame) {
  // Unspecified primaries keep `convert_frame` from converting what the profile is to.
  PixelFormat format = PixelFormat::srgb(8 * frame.format().bytes_per_sample());
  format.primaries = Primaries::unspecified;
  const Frame rgb = recycler_.take(frame.size(), format);
  convert_frame(frame, rgb);
  // The planes of a frame that was allocated whole are evenly spaced, as Little CMS needs them.
  const auto plane_step = static_cast<cmsUInt32Number>(rgb.plane(1).data - rgb.plane(0).data);
  cmsHTRANSFORM transform = (format.depth > 8 ? for_words_ : for_bytes_).get();
  tbb::parallel_for(0, rgb.size().height, [&](int y) {
    auto* row = rgb.plane(0).row<std::byte>(y);
    cmsDoTransformLineStride(transform, row, row, rgb.size().width, 1, 0, 0, plane_step,
                             plane_step);
  });
  return converted(rgb, PixelFormat::srgb(format.depth));
}

}  // namespace stereofuse

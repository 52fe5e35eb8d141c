#pragma once

#include "core/colour/rgb.hpp"
#include "core/fields/enum_names.hpp"
#include "core/image/image.hpp"

namespace stereofuse {

/// White balance makes the channels clip at different levels. This is what becomes of the light
/// above the lowest of them.
enum class Highlights {
  clip,     ///< Cut off, so that burnt-out parts are white.
  keep,     ///< Left as it is, so that they take the colour of the gains.
  blend,    ///< Its brightness is kept, with no more colour than clipping would leave.
  rebuild,  ///< A clipped channel follows the others, in the colour of the surroundings.
};

constexpr auto enum_names(Highlights /*unused*/) {
  using enum Highlights;
  return std::to_array<EnumName<Highlights>>(
      {{clip, "clip"}, {keep, "keep"}, {blend, "blend"}, {rebuild, "rebuild"}});
}

void blend_highlights(Image<Rgb>& picture, Rgb ceiling);
void rebuild_highlights(Image<Rgb>& picture, Rgb ceiling);

}  // namespace stereofuse

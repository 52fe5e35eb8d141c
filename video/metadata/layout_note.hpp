#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/image/geometry.hpp"
#include "video/metadata/eye_packing.hpp"

namespace stereofuse {

/// What our videos say of their packing, in their comment. No standard tag says whether the eyes
/// are squeezed, and some codecs and containers have no 3D tag at all.
struct LayoutNote {
  EyePacking::Arrangement arrangement = EyePacking::Arrangement::side_by_side;
  /// Of the packed picture. A copy at another size keeps the comment, but not its truth.
  Size size;
  Rational eye_pixel_aspect;

  [[nodiscard]] std::string text() const;
  static std::optional<LayoutNote> parse(std::string_view text);
};

}  // namespace stereofuse

#pragma once

#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// What becomes of a frame that is flagged as interlaced.
enum class Deinterlace {
  frame,  ///< One picture, rebuilt from its first field.
  field,  ///< A picture for each field, at twice the rate.
  off,
};

constexpr auto enum_names(Deinterlace /*unused*/) {
  using enum Deinterlace;
  return std::to_array<EnumName<Deinterlace>>({{frame, "frame"}, {field, "field"}, {off, "off"}});
}

}  // namespace stereofuse

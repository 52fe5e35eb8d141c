#pragma once

#include <optional>

namespace stereofuse {

/// What a headset needs to know of a stereo camera to show its pictures at their true scale.
struct RigRecord {
  std::optional<double> baseline;       ///< Millimetres between the lenses.
  std::optional<double> field_of_view;  ///< Degrees across one eye.
};

}  // namespace stereofuse

#pragma once

#include <string>
#include <string_view>

#include "calibration/lut/lut3d.hpp"

namespace stereofuse {

/// The Common LUT Format, version 3. OpenColorIO's writer would follow the global locale.
std::string clf_text(const Lut3d& lut, std::string_view title);

}  // namespace stereofuse

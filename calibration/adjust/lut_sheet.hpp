#pragma once

#include <optional>
#include <string>

#include "calibration/lut/colour_map.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

/// One picture of what `map` does: slices of constant hue, all hues, the grey ramp and its curves,
/// and the photograph, each before and after.
Proxy draw_lut_sheet(const ColourMap& map, const std::string& heading,
                     const std::optional<Proxy>& photograph);

}  // namespace stereofuse

#pragma once

#include <string_view>

#include "calibration/adjust/adjustment.hpp"

// Readers of the adjustments, as docs/adjustments.md spells them. Each throws a `UsageError` that
// says what it expected.

namespace stereofuse::cli {

Adjustment parse_exposure(std::string_view text);
Adjustment parse_brightness(std::string_view text);
Adjustment parse_contrast(std::string_view text);
Adjustment parse_gamma(std::string_view text);
Adjustment parse_gains(std::string_view text);
Adjustment parse_saturation(std::string_view text);
Adjustment parse_temperature(std::string_view text);
Adjustment parse_hsl_change(std::string_view text);
Adjustment parse_hue_map(std::string_view text);
Adjustment parse_curve(std::string_view text);
Adjustment parse_node(std::string_view text);

}  // namespace stereofuse::cli

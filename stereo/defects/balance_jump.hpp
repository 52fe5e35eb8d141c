#pragma once

#include <optional>
#include <vector>

#include "calibration/match/frame_gain.hpp"
#include "stereo/colour/colour_evidence.hpp"

namespace stereofuse {

/// How two linked views differ as a whole at one moment.
struct LinkBalance {
  FrameGain gain;
  Rgb typical;  ///< The mean colour that the gain works on.
};

/// One for each link, from the thumbnails' pairs.
using Balances = std::vector<std::optional<LinkBalance>>;
Balances balances_of(const ColourEvidence& evidence);

/// The most by which any link's balance has jumped, as the CIEDE2000 of its typical colour, less
/// what the gains' errors could feign. What both views do alike, such as a fade, is no jump.
std::optional<double> jump_between(const Balances& before, const Balances& now);

}  // namespace stereofuse

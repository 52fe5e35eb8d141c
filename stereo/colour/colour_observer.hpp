#pragma once

#include <span>
#include <vector>

#include "calibration/match_method.hpp"
#include "core/frame.hpp"
#include "core/proxy.hpp"
#include "stereo/colour/colour_evidence.hpp"

namespace stereofuse {

/// Gathers the colour evidence of one moment. It keeps no state, so moments can go side by side.
struct ColourObserver {
  ViewGraph graph;
  MatchMethod method = MatchMethod::automatic;
  Size picture;           ///< The shape that all views share.
  bool is_still = false;  ///< One frame is all there is, so it is worth more work.

  [[nodiscard]] std::vector<Proxy> thumbnails(std::span<const Frame> frames) const;
  [[nodiscard]] ColourEvidence observe(std::span<const Frame> frames,
                                       std::span<const Proxy> thumbnails, FrameRole role) const;
};

}  // namespace stereofuse

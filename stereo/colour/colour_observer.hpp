#pragma once

#include <span>
#include <utility>
#include <vector>

#include "calibration/match_method.hpp"
#include "core/image/frame.hpp"
#include "core/image/proxy.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// Gathers the colour evidence of one moment. It keeps no state, so moments can go side by side.
class ColourObserver {
 public:
  ColourObserver(Rig rig, MatchMethod method) : rig_(std::move(rig)), method_(method) {}

  [[nodiscard]] std::vector<Proxy> thumbnails(std::span<const Frame> frames) const;
  /// `alignment`, if any, takes a pair's first view to its second.
  [[nodiscard]] ColourEvidence observe(std::span<const Frame> frames,
                                       std::span<const Proxy> thumbnails, FrameRole role,
                                       const CoordinateMap& alignment) const;

 private:
  [[nodiscard]] std::vector<ColourPairs> pairs_of(std::span<const Proxy> proxies, FlowEffort effort,
                                                  int count, const CoordinateMap& alignment) const;

  Rig rig_;
  MatchMethod method_;
};

}  // namespace stereofuse

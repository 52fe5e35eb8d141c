#pragma once

#include <memory>
#include <span>
#include <vector>

#include "calibration/correction/correction.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/colour_options.hpp"

namespace stereofuse {

/// How one camera differs from the reference, apart from its exposure from frame to frame.
struct Signature {
  Correction correction;
  /// Thumbnails blur edges into their samples; this gain undoes what that does to a measured gain.
  Rgb glance_bias = Rgb::grey(1);
  /// The CIEDE2000 by which the correction moves the colours that it moves most.
  float visibility = 0;
};

/// One for each view; null for the reference, and for a view of which nothing could be learnt.
using Signatures = std::vector<std::shared_ptr<const Signature>>;

/// Fits every view to `options.reference.view`, through its neighbours, from the key frames of a
/// shot.
Signatures fit_signatures(std::span<const ColourEvidence* const> keys, const ViewGraph& graph,
                          const ColourOptions& options);

}  // namespace stereofuse

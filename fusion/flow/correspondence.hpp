#pragma once

#include <functional>
#include <optional>
#include "core/image/proxy.hpp"
#include "core/image/warp.hpp"
#include "fusion/flow/dense_flow.hpp"

namespace stereofuse {

/// For each pixel of one picture, the same point in another, found by texture alone, since colour
/// is what differs.
struct Correspondence {
  struct Match {
    Point target;           ///< A pixel of the other picture.
    float consistency = 0;  ///< 1 where the search finds its way back.
    float similarity = 0;   ///< 1 where the two patches are alike, if only in being flat.
    float texture = 0;      ///< From 0 where both are flat to 1.

    /// From the patch's `patch_misfit` and `texture_energy`.
    static Match of(Point target, float consistency, float misfit, float energy);
  };
  Image<Match> matches;

  /// The fraction of the textured parts that were found again; nothing where there are few.
  [[nodiscard]] std::optional<float> agreement() const;
};

/// The pictures have one size. `second_from_first`, if any, says roughly where to look.
Correspondence find_correspondence(const Proxy& first, const Proxy& second, FlowEffort effort,
                                   const CoordinateMap& second_from_first = nullptr);

/// Gives the flow both ways between two pictures that roughly lie on each other.
using FlowFinder = std::function<DenseFlow(const Proxy& first, const Proxy& second)>;

enum class FlowAsWell { where_rows_disagree, always };

/// The same for the views of a stereo pair. A search along the rows keeps the edges of near things
/// and knows what they hide, where optical flow smears both. But a rig's rows do not always agree,
/// so flow is tried as well, and each point then keeps the better match.
Correspondence find_correspondence(const Proxy& first, const Proxy& second,
                                   const FlowFinder& along_rows, FlowAsWell flow_as_well,
                                   const CoordinateMap& second_from_first);

}  // namespace stereofuse

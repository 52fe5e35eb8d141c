#pragma once

#include <array>
#include <optional>
#include "core/image/proxy.hpp"
#include "stereo/depth/semi_global.hpp"

namespace stereofuse {

/// How far right each point of one view lies in the left view from where it lies in the right one,
/// in pixels. It is greater for nearer things, and 0 at the screen.
struct DisparityMap {
  Image<float> disparity;
  /// From 0 where the other view does not confirm it to 1 where nothing else fits.
  Image<float> confidence;
  ColourBytes colours;  ///< The picture that it lies on.
};

/// The left view's, then the right one's.
using PairDisparity = std::array<DisparityMap, 2>;

struct MatchingOptions {
  /// If given, the search runs at about so many pixels, at a size that suits the matcher. Under
  /// 200 pixels across, it then ends with the first look.
  std::optional<int> area;
  ColourCost colour_cost = ColourCost::full;
};

/// Matches two pictures of one size whose rows agree, whatever their colours. Disparities of up to
/// 30% of the width either way are found. Where the confidence is 0, the disparity means nothing.
/// The maps are smaller than the pictures where the search would else take over 800 MB.
PairDisparity match_pair(const Proxy& left, const Proxy& right,
                         const MatchingOptions& options = {});

/// Gives what was not confirmed the depth of its own surface, which beside a near thing is the
/// background, and brings the map's edges to the picture's.
void complete(DisparityMap& map);

/// Clears the confidence of islands of so few pixels, which are mostly false matches.
void drop_specks(DisparityMap& map, int max_area);

/// The map on a larger copy of its picture, with that one's edges.
DisparityMap enlarged(const DisparityMap& map, const Proxy& picture);

ColourBytes bytes_of(const Proxy& picture);

/// The sum over the channels, in codes.
inline int colour_distance(const ColourBytes& first, std::size_t pixel, const ColourBytes& second,
                           std::size_t other) {
  const auto apart = [&](int channel) {
    return std::abs(first[channel].pixels()[pixel] - second[channel].pixels()[other]);
  };
  return apart(0) + apart(1) + apart(2);
}

}  // namespace stereofuse

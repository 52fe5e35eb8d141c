#pragma once

#include "core/image/frame.hpp"
#include "core/image/proxy.hpp"
#include "fusion/features/two_view_geometry.hpp"

namespace stereofuse {

Homography inverse(const Homography& map);
/// The map that is `first` and then `second`.
Homography operator*(const Homography& second, const Homography& first);

/// The same map between pixels, for pictures of these sizes; its last entry is 1.
Homography between_pixels(const Homography& to_from_from, Size from, Size to);

/// The map for a window on the picture that it starts from.
Homography from_window(const Homography& map, const Rect& window, Size picture);

/// How many of the source's pixels span one of the target's, at the target's middle.
double pixels_per_pixel(const Homography& source_from_target, Size source, Size target);

/// 255 where the target's pixel lies within the source, else 0.
Image<std::uint8_t> coverage(const Homography& source_from_target, Size target);

/// The largest upright rectangle that `coverage` marks whole; empty where there is none.
Rect largest_covered(const Image<std::uint8_t>& covered);

// Cubic, smoothed first where the picture shrinks. Beyond the source, images continue its edges
// and a frame is black. Slower than `warp_frame`, but for any turn, as between unlike sensors.
Image<float> projected(const Image<float>& source, const Homography& source_from_target,
                       Size target);
Proxy projected(const Proxy& source, const Homography& source_from_target, Size target);
void project_frame(const Frame& source, const Homography& source_from_target, const Frame& target);

}  // namespace stereofuse

#pragma once

#include <optional>
#include <string>

#include "core/image/exclusion_mask.hpp"
#include "fusion/features/features.hpp"
#include "fusion/features/two_view_geometry.hpp"

namespace stereofuse {

struct RegistrationOptions {
  std::optional<FeatureKind> features;  ///< Unset tries one kind after another.
  /// Where no one plane fits the scene, seek the best compromise over all depths, not the largest
  /// plane.
  bool spans_depths = false;
};

struct Registration {
  Homography moving_from_fixed;
  FeatureKind features = FeatureKind::surf;
  int matches = 0;
  PointMatches inliers;  ///< Feature matches; their first positions are in the fixed picture.
  /// The root mean square miss of the refined points, as a fraction of the fixed picture's width.
  float error = 0;
};

struct RegistrationResult {
  std::optional<Registration> found;
  std::string failure;  ///< The cause, where nothing was found.
};

struct MaskedGrey {
  Image<float> levels;
  ExclusionMask excluded;
};

/// The area to which pictures are best scaled down for it.
constexpr int registration_area = 1200 * 900;

/// Up to `count` corners and where they really lie, at the coarser picture's resolution. `start`
/// must be nearly right.
PointMatches track_between(const MaskedGrey& fixed, const MaskedGrey& moving,
                           const Homography& start, int count);

/// Matches features, fits a homography to them robustly, and refines it by the pictures' own
/// patches.
RegistrationResult register_pictures(const MaskedGrey& fixed, const MaskedGrey& moving,
                                     const RegistrationOptions& options);

}  // namespace stereofuse

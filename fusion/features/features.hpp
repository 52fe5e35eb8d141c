#pragma once

#include <memory>
#include <vector>

#include "core/fields/enum_names.hpp"
#include "core/image/exclusion_mask.hpp"
#include "fusion/features/brightness_ranks.hpp"
#include "fusion/features/point_match.hpp"

namespace stereofuse {

/// Distinctive points of one picture, spread over it, and what each looks like. Copies are cheap.
struct Features {
  struct Descriptors;
  std::vector<Point> positions;
  std::shared_ptr<const Descriptors> descriptors;
};

enum class FeatureKind {
  upright_orb,  ///< Quick, for cameras that stand and zoom alike.
  sift,         ///< For any turn and scale.
  affine_sift,  ///< Also for surfaces seen from very different angles; several times slower.
  surf,
  akaze,
  orb,
};

constexpr auto enum_names(FeatureKind /*unused*/) {
  using enum FeatureKind;
  return std::to_array<EnumName<FeatureKind>>({{surf, "surf"},
                                               {sift, "sift"},
                                               {affine_sift, "affine-sift"},
                                               {akaze, "akaze"},
                                               {orb, "orb"},
                                               {upright_orb, "upright-orb"}});
}

/// At most about `count` features.
Features find_features(const GreyBytes& picture, int count, const ExclusionMask& excluded,
                       FeatureKind kind = FeatureKind::upright_orb);

/// The `count` most distinct of SIFT features, which come in that order.
Features strongest(const Features& features, int count);

/// Pairs features that are each other's best match by a clear margin, which leaves out all that a
/// repeating pattern makes ambiguous.
PointMatches match_features(const Features& first, const Features& second);

/// Moves each match's second position to where the patch around its first fits best, to a small
/// fraction of a pixel, and drops those that do not settle nearby. The pictures have one size.
PointMatches refine_matches(const GreyBytes& first, const GreyBytes& second,
                            const PointMatches& matches);

/// All three steps, for the levels of two cameras that stand and zoom alike.
PointMatches match_upright_features(const Image<float>& first, const Image<float>& second,
                                    const ExclusionMask& first_excluded = {},
                                    const ExclusionMask& second_excluded = {});

}  // namespace stereofuse

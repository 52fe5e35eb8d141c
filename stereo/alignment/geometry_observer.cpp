#include "stereo/alignment/geometry_observer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/proxy.hpp"
#include "fusion/features.hpp"

namespace stereofuse {

namespace {

constexpr int key_area = 560 * 315;
constexpr int still_area = 1280 * 720;
constexpr int pixels_for_a_feature = 350;

}  // namespace

GeometryObserver::GeometryObserver(Rig rig, int fixed_view)
    : rig_(std::move(rig)),
      fixed_view_(fixed_view),
      shape_(PictureShape::of(rig_.picture, rig_.pixel_aspect)),
      proxy_size_(proxy_size(rig_.picture, rig_.is_still ? still_area : key_area)) {}

GeometryEvidence GeometryObserver::observe(std::span<const Frame> frames, FrameRole role) {
  if (!role.is_key || role.is_blank) {
    return {role};
  }
  const int count = std::max(static_cast<int>(proxy_size_.area() / pixels_for_a_feature),
                             rig_.is_still ? 1500 : 400);
  std::array<GreyBytes, 2> pictures;
  std::array<Features, 2> features;
  for (const int side : {0, 1}) {
    const int view = (fixed_view_ + side) % 2;
    pictures[side] = brightness_ranks(make_grey_proxy(frames[view], proxy_size_));
    features[side] = find_features(pictures[side], count, rig_.ignored[view]);
  }
  PointMatches matches =
      refine_matches(pictures[0], pictures[1], match_features(features[0], features[1]));
  for (PointMatch& match : matches) {
    match = {shape_.level(match.first), shape_.level(match.second)};
  }
  const float pixel = 2 * shape_.height / static_cast<float>(proxy_size_.height);
  const std::optional<AlignmentFit> fit = fit_alignment(matches, pixel);
  if (fit) {
    const bool matters = vertical_difference(fit->misalignment, {}, fit->inliers) > pixel;
    rough_ = matters ? std::optional(fit->misalignment) : std::nullopt;
  }
  return {role, pixel, fit};
}

PlaceMap GeometryObserver::rough_alignment() const {
  if (!rough_) {
    return nullptr;
  }
  return [rough = *rough_, shape = shape_, forward = fixed_view_ == 0](Point place) {
    const Point at = shape.level(place);
    return shape.place(forward ? rough.find_in_second(rough.align_first(at))
                               : rough.find_in_first(rough.align_second(at)));
  };
}

}  // namespace stereofuse

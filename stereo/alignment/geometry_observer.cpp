#include "stereo/alignment/geometry_observer.hpp"

#include <cmath>
#include <utility>

#include "core/image/proxy.hpp"
#include "core/statistics.hpp"
#include "fusion/features/features.hpp"
#include "fusion/flow/corner_tracks.hpp"

namespace stereofuse {

namespace {

constexpr int video_area = 560 * 315;
constexpr int still_area = 1280 * 720;

}  // namespace

GeometryObserver::GeometryObserver(Rig rig)
    : rig_(std::move(rig)),
      fixed_view_(rig_.reference.view),
      shape_(PictureShape::of(rig_.picture, rig_.pixel_aspect)),
      proxy_size_(proxy_size(rig_.picture, rig_.is_still ? still_area : video_area)),
      pixel_(2 * shape_.height / static_cast<float>(proxy_size_.height)) {}

GeometryEvidence GeometryObserver::observe(std::span<const Frame> frames, FrameRole role) {
  if (!role.is_analysed || role.is_blank) {
    return {role};
  }
  const std::array pictures{make_grey_proxy(frames[fixed_view_], proxy_size_),
                            make_grey_proxy(frames[1 - fixed_view_], proxy_size_)};
  // Features find a rig from nothing and are not fooled by repeating patterns, but are costly and
  // often few. So they only give a start, and only where the last analysis frame gives none.
  std::optional<AlignmentFit> fit =
      last_ && !role.starts_shot ? fit_corners(pictures, *last_) : std::nullopt;
  if (!fit) {
    if (const std::optional<AlignmentFit> start = fit_features(pictures)) {
      fit = fit_corners(pictures, *start);
      fit = fit ? fit : start;
    }
  }
  last_ = fit ? fit : last_;
  return {role, pixel_, fit};
}

std::optional<AlignmentFit> GeometryObserver::fit_features(
    const std::array<Image<float>, 2>& pictures) const {
  constexpr int feature_count = 1500;
  const auto [first, second] = in_like_tones(pictures[0], pictures[1]);
  return fit_to(refine_matches(
      first, second,
      match_features(find_features(first, feature_count, rig_.excluded[fixed_view_]),
                     find_features(second, feature_count, rig_.excluded[1 - fixed_view_]))));
}

std::optional<AlignmentFit> GeometryObserver::fit_corners(
    const std::array<Image<float>, 2>& pictures, const AlignmentFit& start) const {
  return fit_to(track_corners(pictures[0], pictures[1], map_from(fixed_view_, start),
                              rig_.is_still ? 2000 : 500));
}

std::optional<AlignmentFit> GeometryObserver::fit_to(const PointMatches& positions) const {
  PointMatches matches;
  for (const PointMatch& match : positions) {
    if (!rig_.excluded[fixed_view_].covers(match.first) &&
        !rig_.excluded[1 - fixed_view_].covers(match.second)) {
      matches.push_back({shape_.isotropic(match.first), shape_.isotropic(match.second)});
    }
  }
  return fit_alignment(matches, pixel_);
}

void GeometryObserver::track(FrameState& frame) {
  frame.evidence.put(observe(frame.frames, frame.role));
  frame.rough_alignment = last_ ? map_from(0, *last_) : nullptr;
}

CoordinateMap GeometryObserver::map_from(int view, const AlignmentFit& fit) const {
  constexpr float flow_radius = 0.15F;
  std::vector<float> parallaxes;
  parallaxes.reserve(fit.inliers.size());
  for (const PointMatch& match : fit.inliers) {
    parallaxes.push_back(fit.misalignment.disparity(match).x);
  }
  const float usual = median(std::move(parallaxes));
  const Point lead{std::abs(usual) > flow_radius ? usual : 0, 0};
  if (lead.x == 0 && vertical_difference(fit.misalignment, {}, fit.inliers) < pixel_) {
    return nullptr;
  }
  return [rough = fit.misalignment, shape = shape_, lead,
          forward = view == fixed_view_](Point position) {
    const Point at = shape.isotropic(position);
    return shape.normalised(forward ? rough.find_in_second(rough.align_first(at) - lead)
                                    : rough.find_in_first(rough.align_second(at) + lead));
  };
}

}  // namespace stereofuse

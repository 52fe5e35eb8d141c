#include "stereo/alignment/geometry_observer.hpp"
#include "fusion/flow/texture.hpp"
#include "stereo/alignment/letterbox.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "core/image/opencv_view.hpp"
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
      pixel_(2 * shape_.height / static_cast<float>(proxy_size_.height)),
      follower_(rig_) {}

void GeometryObserver::track(FrameState& frame) {
  GeometryEvidence& evidence = frame.evidence.put(GeometryEvidence{frame.role, pixel_});
  if (frame.role.starts_shot || frame.role.is_blank) {
    follower_.forget();
  }
  if (frame.role.is_analysed && !frame.role.is_blank) {
    analyse(frame.frames, evidence);
  }
  if (!rig_.is_still) {
    evidence.followed =
        follower_.next(frame.frames[fixed_view_], frame.frames[1 - fixed_view_],
                       evidence.fit ? evidence.fit->inliers : std::span<const PointMatch>());
  }
  frame.rough_alignment = last_ ? map_from(0, *last_) : nullptr;
}

void GeometryObserver::analyse(std::span<const Frame> frames, GeometryEvidence& evidence) {
  constexpr std::size_t min_dense_inliers = 50;
  const Pictures pictures{make_grey_proxy(frames[fixed_view_], proxy_size_),
                          make_grey_proxy(frames[1 - fixed_view_], proxy_size_)};
  evidence.active = find_active_area(frames[0], frames[1]);
  // Features find a rig from nothing and are not fooled by repeating patterns, but are costly and
  // often few. So they only give a start, and only where the last analysis frame gives none.
  if (!last_ || evidence.role.starts_shot || !fit_to(corner_tracks(pictures, *last_), evidence)) {
    if (fit_to(feature_matches(pictures), evidence) && evidence.fit) {
      fit_to(corner_tracks(pictures, *evidence.fit), evidence);
    } else if (const std::optional<AlignmentFit> start = start_by_correlation(pictures)) {
      fit_to(corner_tracks(pictures, *start), evidence);
      evidence.fit = evidence.fit && evidence.fit->inliers.size() >= min_dense_inliers
                         ? evidence.fit
                         : std::nullopt;
    }
  }
  if (evidence.fit) {
    last_ = evidence.fit;
  } else if (!last_) {
    flip_ = !flip_ && flip_searches_left_-- > 0 ? find_flip(pictures) : flip_;
    evidence.flip = flip_;
  }
}

PointMatches GeometryObserver::feature_matches(const Pictures& pictures) const {
  return match_upright_features(pictures[0], pictures[1], rig_.excluded[fixed_view_],
                                rig_.excluded[1 - fixed_view_]);
}

PointMatches GeometryObserver::corner_tracks(const Pictures& pictures,
                                             const AlignmentFit& start) const {
  return track_corners(pictures[0], pictures[1], map_from(fixed_view_, start),
                       rig_.is_still ? 2000 : 600);
}

/// In a pattern that repeats, its edges and flaws make one shift fit the whole picture best. Of
/// shifts that fit alike, the least is taken.
std::optional<AlignmentFit> GeometryObserver::start_by_correlation(const Pictures& pictures) const {
  constexpr double min_correlation = 0.3;
  constexpr float price_of_reach = 0.03F;
  const int window = proxy_size_.width / 12 | 1;
  const int margin = std::min(proxy_size_.width, proxy_size_.height) / 7;
  const GreyBytes first = texture_of(pictures[0], window);
  cv::Mat_<float> correlations;
  cv::matchTemplate(as_mat(texture_of(pictures[1], window)),
                    as_mat(first)(cv::Rect(margin, margin, first.width() - 2 * margin,
                                           first.height() - 2 * margin)),
                    correlations, cv::TM_CCOEFF_NORMED);
  correlations.forEach([&](float& correlation, const int* at) {
    correlation -= price_of_reach * std::abs(static_cast<float>(at[0] - margin)) /
                   static_cast<float>(margin + 1);
  });
  double best = 0;
  cv::Point at;
  cv::minMaxLoc(correlations, nullptr, &best, nullptr, &at);
  const Point shift = point(at.x - margin, at.y - margin) * pixel_;
  return best > min_correlation ? std::optional(AlignmentFit{{{-shift.y}}, {{{}, shift}}})
                                : std::nullopt;
}

std::optional<Orientation> GeometryObserver::find_flip(Pictures pictures) const {
  const Image<float> second = std::exchange(pictures[1], Image<float>(proxy_size_));
  for (const Orientation flip : {Orientation{false, true, true}, Orientation{false, true, false},
                                 Orientation{false, false, true}}) {
    cv::flip(as_mat(second), as_mat(pictures[1]), flip.mirror_x ? (flip.mirror_y ? -1 : 1) : 0);
    if (GeometryEvidence trial; fit_to(feature_matches(pictures), trial)) {
      return flip;
    }
  }
  return std::nullopt;
}

bool GeometryObserver::fit_to(const PointMatches& positions, GeometryEvidence& evidence) const {
  // The bars' edges are level, whatever the cameras are.
  const ActiveArea& active = evidence.active;
  const float margin = active.is_whole() ? -1 : 8 * pixel_ / shape_.height;
  PointMatches matches;
  for (const PointMatch& match : positions) {
    const auto [x, y] = match.first;
    if (std::min({x - active.low.x, active.high.x - x, y - active.low.y, active.high.y - y}) >
            margin &&
        !rig_.excluded[fixed_view_].covers(match.first) &&
        !rig_.excluded[1 - fixed_view_].covers(match.second)) {
      matches.push_back({shape_.isotropic(match.first), shape_.isotropic(match.second)});
    }
  }
  auto [fitted, held_out] = HeldOutSplit(matches);
  std::optional<AlignmentFit> fit = fit_alignment(fitted, pixel_);
  if (!fit) {
    return false;
  }
  add_inliers(*fit, held_out, pixel_);
  evidence.fit = std::move(fit);
  evidence.held_out = held_out.empty() ? fitted : std::move(held_out);
  evidence.fitted = std::move(fitted);
  return true;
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

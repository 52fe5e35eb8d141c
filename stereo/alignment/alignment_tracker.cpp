#include "stereo/alignment/alignment_tracker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr float unnoticed_pixels = 0.5F;

/// One fit to all analysis frames; where the rig moves too much for that, the best single frame's.
std::optional<AlignmentFit> fit_rig(std::span<const GeometryEvidence* const> analyses) {
  constexpr std::size_t max_matches = 1500;
  PointMatches matches;
  const GeometryEvidence* best = nullptr;
  for (const GeometryEvidence* analysis : analyses) {
    if (analysis->fit) {
      matches.insert(matches.end(), analysis->fit->inliers.begin(), analysis->fit->inliers.end());
      best = best == nullptr || analysis->fit->inliers.size() > best->fit->inliers.size() ? analysis
                                                                                          : best;
    }
  }
  if (best == nullptr) {
    return std::nullopt;
  }
  const std::optional<AlignmentFit> pooled =
      fit_alignment(subsample(matches, max_matches), best->pixel);
  return analyses.size() > 1 && pooled && pooled->scatter < 1.5F * best->fit->scatter ? pooled
                                                                                      : best->fit;
}

}  // namespace

AlignmentTracker::AlignmentTracker(const AlignmentOptions& options, const PictureShape& shape,
                                   int fixed_view, const Schedule& schedule,
                                   const Misalignment& known)
    : options_(options), window_(schedule), warp_(PairWarp::manual(options, shape, fixed_view)) {
  if (options.estimates_alignment()) {
    warp_.misalignment = known;
  }
  warp_.crop = warp_.fitting_crop(1);
}

PairWarp AlignmentTracker::pop() {
  const ShotWindow<GeometryEvidence>::Step step = window_.pop();
  const std::int64_t now = step.evidence->role.index;
  if (step.evidence->role.starts_shot) {
    start_shot();
  }
  learn(step.analyses);
  if (!path_.empty()) {
    const Waypoint next = path_.front();
    const float fraction = 1 / static_cast<float>(std::max<std::int64_t>(next.frame - now, 0) + 1);
    warp_.misalignment = mix(warp_.misalignment, next.warp.misalignment, fraction);
    warp_.crop = {warp_.crop.centre + (next.warp.crop.centre - warp_.crop.centre) * fraction,
                  std::lerp(warp_.crop.scale, next.warp.crop.scale, fraction)};
    if (next.frame <= now) {
      warp_ = next.warp;
      path_.pop_front();
    }
  }
  return warp_;
}

/// The last shot's warp stays until this one has evidence of its own: the rig is as a rule the
/// same.
void AlignmentTracker::start_shot() {
  path_.clear();
  settled_ = false;
  contradicted_ = false;
}

void AlignmentTracker::learn(Analyses analyses) {
  const std::optional<AlignmentFit> rig = fit_rig(analyses);
  if (!rig) {
    return;
  }
  if (!std::exchange(settled_, true)) {
    settle(*rig);
  }
  for (const GeometryEvidence* analysis : analyses) {
    if (options_.estimates_alignment() && analyses.size() > 1 && analysis->fit &&
        analysis->role.index > last_followed_) {
      follow(*analysis, rig->misalignment);
      last_followed_ = analysis->role.index;
    }
  }
}

Misalignment AlignmentTracker::worth_correcting(const AlignmentFit& fit) const {
  const float pixels =
      vertical_difference(fit.misalignment, {}, fit.inliers) * warp_.shape.pixels_in_unit;
  return pixels > unnoticed_pixels ? fit.misalignment : Misalignment{};
}

void AlignmentTracker::settle(const AlignmentFit& rig) {
  // Not the very nearest match, which may be a wrong one that happens to lie on its row.
  constexpr double nearest_fraction = 0.98;
  if (options_.estimates_alignment()) {
    warp_.misalignment = worth_correcting(rig);
  }
  if (options_.convergence.automatic) {
    std::vector<float> nearness;
    nearness.reserve(rig.inliers.size());
    for (const PointMatch& match : rig.inliers) {
      nearness.push_back(warp_.eye_sign() * warp_.misalignment.disparity(match).x);
    }
    constexpr auto maximum = static_cast<float>(AlignmentOptions::max_convergence / 50);
    warp_.parallax = warp_.eye_sign() *
                     std::clamp(quantile(std::move(nearness), nearest_fraction), -maximum, maximum);
  }
  warp_.crop = warp_.fitting_crop(1);
}

void AlignmentTracker::follow(const GeometryEvidence& analysis, const Misalignment& rig) {
  const std::optional<AlignmentFit> moved =
      fit_movement(analysis.fit->inliers, analysis.pixel, rig);
  if (!moved) {
    return;
  }
  PairWarp next = path_.empty() ? warp_ : path_.back().warp;
  const float doubt = 8 * moved->scatter / std::sqrt(static_cast<float>(moved->inliers.size()));
  const bool contradicts =
      vertical_difference(moved->misalignment, next.misalignment, moved->inliers) >
      unnoticed_pixels / next.shape.pixels_in_unit + doubt;
  if (std::exchange(contradicted_, contradicts) && contradicts) {
    next.misalignment = moved->misalignment;
    // The zoom never goes back within a shot, and takes some room to spare, or it would breathe.
    constexpr float spare = 0.995F;
    if (!next.fills_frame()) {
      next.crop = next.fitting_crop(next.crop.scale);
      next.crop.scale *= spare;
    }
  }
  path_.push_back({analysis.role.index, next});
}

}  // namespace stereofuse

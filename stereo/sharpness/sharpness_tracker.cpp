#include "stereo/sharpness/sharpness_tracker.hpp"

#include <algorithm>
#include <cmath>

#include "core/statistics.hpp"
#include "stereo/sharpness/relative_blur.hpp"

namespace stereofuse {

SharpnessEvidence observe_sharpness(std::span<const Frame> frames, FrameRole role,
                                    std::span<const ColourPairs> links) {
  if (links.empty()) {
    return {role};
  }
  PointMatches matches;
  matches.reserve(links[0].size());
  for (const ColourPair& pair : links[0]) {
    matches.push_back({pair.first.position, pair.second.position});
  }
  const std::optional<float> blur = relative_blur(frames[0], frames[1], matches);
  if (!blur) {
    return {role};
  }
  return {role, *blur / static_cast<float>(frames[0].size().height)};
}

SharpnessTracker::SharpnessTracker(double limit, int height, const Schedule& schedule)
    : limit_(static_cast<float>(limit / height)),
      pixel_(1 / static_cast<float>(height)),
      window_(schedule) {}

std::optional<float> SharpnessTracker::estimate(
    std::span<const SharpnessEvidence* const> analyses) const {
  // In pixels. Below this lie the measure's own error, and what nobody sees.
  constexpr float unseen = 0.3F;
  constexpr float seen = 0.5F;
  std::vector<float> blurs;
  for (const SharpnessEvidence* analysis : analyses) {
    if (analysis->blur) {
      blurs.push_back(*analysis->blur);
    }
  }
  if (blurs.empty()) {
    return std::nullopt;
  }
  const float blur = median(std::move(blurs));
  return std::clamp(blur * smooth_step(unseen, seen, std::abs(blur) / pixel_), -limit_, limit_);
}

float SharpnessTracker::pop() {
  const ShotWindow<SharpnessEvidence>::Step step = window_.pop();
  if (step.evidence->role.starts_shot) {
    to_.reset();
  }
  if (step.ends_interval) {
    const std::optional<float> fresh = estimate(step.analyses);
    from_ = to_.value_or(fresh.value_or(0));
    to_ = fresh ? fresh : to_;
  }
  return std::lerp(from_, to_.value_or(from_), step.fraction);
}

}  // namespace stereofuse

#include "stereo/local/local_gate.hpp"

#include <algorithm>
#include <utility>
#include "core/statistics.hpp"

namespace stereofuse {

LocalGate::LocalGate(const Rig& rig, const Schedule& schedule, std::size_t link)
    : rig_(rig), schedule_(schedule), link_(link) {}

void LocalGate::push(std::shared_ptr<const ColourEvidence> evidence) {
  frames_.push_back(std::move(evidence));
}

std::optional<float> LocalGate::need_in(const ColourEvidence& evidence,
                                        const ViewCorrector& correct) const {
  // In CIEDE2000 of the worst region. Noise and sheen alone leave the first; a video's coarser
  // field gains nothing on so little, and costs time.
  const float agreeing = rig_.is_still ? 2 : 3;
  const float differing = rig_.is_still ? 3 : 4;
  if (link_ >= evidence.surfaces.size()) {
    return std::nullopt;
  }
  const std::optional<SurfaceDifference> left =
      measure_surfaces(corrected(evidence.surfaces[link_], rig_.graph.links[link_], correct));
  return left ? std::optional(smooth_step(agreeing, differing, static_cast<float>(left->worst)))
              : std::nullopt;
}

/// What one analysis frame alone shows is a slip of the pairing, or is over before a match could
/// fade in. So a need counts as far as another one nearby in the shot shares it, if there is any.
float LocalGate::confirmed(float need, const ViewCorrector& correct) const {
  const int end =
      std::min(static_cast<int>(frames_.size()), past_ + schedule_.analysis_interval + 1);
  std::optional<float> greatest;
  for (int other = 0; other < end && greatest.value_or(0) < need; ++other) {
    if (other > past_ && frames_[other]->role.starts_shot) {
      break;
    }
    if (other != past_) {
      greatest = std::max(greatest, need_in(*frames_[other], correct));
    }
  }
  return std::min(need, greatest.value_or(need));
}

float LocalGate::pop(const ViewCorrector& correct) {
  const bool starts_shot = frames_[past_]->role.starts_shot;
  for (; past_ > (starts_shot ? 0 : schedule_.refit_interval); --past_) {
    frames_.pop_front();
  }
  if (const std::optional<float> need = need_in(*frames_[past_], correct); need || starts_shot) {
    wanted_ = confirmed(need.value_or(0), correct);
  }
  ++past_;
  // It comes within a quarter of a second, and goes within two, so that it cannot pump.
  const auto rate = static_cast<float>(schedule_.frame_rate);
  strength_ =
      starts_shot ? wanted_ : std::clamp(wanted_, strength_ - 0.5F / rate, strength_ + 4 / rate);
  return strength_;
}

}  // namespace stereofuse

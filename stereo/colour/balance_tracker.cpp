#include "stereo/colour/balance_tracker.hpp"

namespace stereofuse {

std::optional<Balance> BalanceTracker::pop() {
  const ShotWindow<BalanceEvidence>::Step step = window_.pop();
  learnt_in_shot_ = learnt_in_shot_ && !step.evidence->role.starts_shot;
  if (step.ends_interval) {
    from_ = to_;
    float count = 0;
    for (const BalanceEvidence* analysis : step.analyses) {
      if (analysis->measured) {
        ++count;
        to_ = count == 1 ? *analysis->measured : mix(*to_, *analysis->measured, 1 / count);
      }
    }
    if (count > 0 && !learnt_in_shot_) {
      from_ = to_;
      learnt_in_shot_ = true;
    }
  }
  return to_ ? std::optional(mix(*from_, *to_, step.fraction)) : std::nullopt;
}

}  // namespace stereofuse

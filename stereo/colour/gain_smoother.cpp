#include "stereo/colour/gain_smoother.hpp"

#include <cstdlib>

#include "core/statistics.hpp"

namespace stereofuse {

void GainSmoother::push(const std::optional<FrameGain>& measured, bool starts_shot) {
  last_shot_ += static_cast<int>(starts_shot);
  entries_.push_back({measured, last_shot_});
}

Rgb GainSmoother::pop() {
  // A gain this uncertain is trusted as much as the one before it.
  constexpr float doubtful = 0.02F;
  constexpr float alike = 0.5F;  // In standard errors.
  const Entry present = entries_[now_];
  if (present.shot != held_shot_) {
    held_ = Rgb::grey(1);
    held_shot_ = present.shot;
  }
  if (present.measured) {
    const float own_variance = square(present.measured->uncertainty);
    Rgb sum;
    float total = 0;
    for (int i = 0; i < std::ssize(entries_) && i <= now_ + radius_; ++i) {
      const Entry& other = entries_[i];
      if (!other.measured || other.shot != present.shot) {
        continue;
      }
      const Rgb apart = other.measured->gain - present.measured->gain;
      const float variance = square(other.measured->uncertainty);
      const float distance =
          dot(apart, apart) / (3 * (square(alike) * (variance + own_variance) + square(jitter_)));
      const float weight = static_cast<float>(radius_ + 1 - std::abs(i - now_)) *
                           inlier_weight(square(distance)) / variance;
      sum += other.measured->gain * weight;
      total += weight;
    }
    // Steep, or every ordinary gain would drag part of the last one along and lag behind flicker.
    held_ = mix(held_, sum / total, inlier_weight(square(own_variance / square(doubtful))));
  }
  if (now_ < radius_) {
    ++now_;
  } else {
    entries_.pop_front();
  }
  return held_;
}

}  // namespace stereofuse

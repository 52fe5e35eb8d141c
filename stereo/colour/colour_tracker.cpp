#include "stereo/colour/colour_tracker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Fades out a correction that nobody could see, so that a pair that agrees is left alone.
float needed_strength(const FrameColour& colour) {
  constexpr float invisible = 0.6F;  // In CIEDE2000, where about 1 can just be seen.
  constexpr float visible = 1.2F;
  constexpr float difference_per_gain = 100;
  const Rgb excess = colour.gain - Rgb::grey(1);
  return smooth_step(
      invisible, visible,
      std::max(std::lerp(colour.from->visibility, colour.to->visibility, colour.fraction),
               difference_per_gain * std::max(excess.max(), -excess.min())));
}

}  // namespace

ColourTracker::ColourTracker(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
                             ColourModels known)
    : options_(options),
      graph_(rig.graph),
      reference_(rig.reference),
      schedule_(schedule),
      known_(options.method == MatchMethod::none ? ColourModels() : std::move(known)),
      // The classics have no gains to hide a quick blend.
      window_(options.method == MatchMethod::automatic ? schedule.brisk() : schedule),
      interval_(graph_.view_count),
      learnt_in_shot_(graph_.view_count),
      has_begun_(!known_.empty()),
      gains_(graph_.view_count, GainSmoother(schedule.gain_radius, options.gain_jitter)) {
  for (std::size_t view = 0; view < known_.size(); ++view) {
    interval_[view].to = known_[view];
  }
}

void ColourTracker::push(const std::shared_ptr<const ColourEvidence>& evidence) {
  window_.push(evidence);
}

std::vector<FrameColour> ColourTracker::pop() {
  while (std::ssize(measured_) <= schedule_.gain_radius && window_.waiting() > 0) {
    measure_next_frame();
  }
  std::vector<FrameColour> colours = std::move(measured_.front());
  measured_.pop_front();
  for (int view = 0; view < graph_.view_count; ++view) {
    FrameColour& colour = colours[view];
    colour.gain = gains_[view].pop();
    if (colour.from) {
      colour.strength = (options_.method == MatchMethod::automatic ? needed_strength(colour) : 1) *
                        (reference_.midpoint ? 0.5F : 1);
    }
  }
  return colours;
}

void ColourTracker::measure_next_frame() {
  const ShotWindow<ColourEvidence>::Step step = window_.pop();
  if (step.ends_interval) {
    refit(step);
  }
  // A blank leader is not the cameras' work, and is left as it is.
  has_begun_ = has_begun_ || !step.evidence->role.is_blank || step.evidence->role.is_analysed;
  std::vector<FrameColour> colours =
      has_begun_ ? interval_ : std::vector<FrameColour>(graph_.view_count);
  for (FrameColour& colour : colours) {
    colour.fraction = step.fraction;
  }
  const std::vector<std::optional<FrameGain>> gains = measure_gains(*step.evidence, colours);
  for (int view = 0; view < graph_.view_count; ++view) {
    gains_[view].push(gains[view], step.evidence->role.starts_shot);
  }
  measured_.push_back(std::move(colours));
}

/// A fit is costly, so it waits for `refit_interval` frames of news. Early in a shot, twice the
/// evidence is news enough, and so are the tones of a fade.
bool ColourTracker::is_due(std::span<const ColourEvidence* const> analyses) const {
  if (analyses.empty()) {
    return false;
  }
  if (!fitted_until_) {
    return true;
  }
  const std::int64_t news = analyses.back()->role.index - *fitted_until_;
  const std::int64_t known = *fitted_until_ - analyses.front()->role.index;
  return news >= std::min<std::int64_t>(schedule_.refit_interval, known) ||
         std::ranges::any_of(analyses, [&](const ColourEvidence* analysis) {
           return analysis->role.is_fading && analysis->role.index > *fitted_until_;
         });
}

void ColourTracker::refit(const ShotWindow<ColourEvidence>::Step& step) {
  if (step.evidence->role.starts_shot) {
    learnt_in_shot_.assign(graph_.view_count, false);
    fitted_until_.reset();
  }
  ColourModels fitted(graph_.view_count);
  if (is_due(step.analyses)) {
    fitted = fit(step.analyses);
    fitted_until_ = step.analyses.back()->role.index;
  }
  for (int view = 0; view < graph_.view_count; ++view) {
    FrameColour& colour = interval_[view];
    colour.from = fitted[view] && !learnt_in_shot_[view] ? fitted[view] : colour.to;
    if (fitted[view]) {
      colour.to = fitted[view];
      learnt_in_shot_[view] = true;
    }
  }
}

ColourModels ColourTracker::fit(std::span<const ColourEvidence* const> analyses) const {
  ColourModels fitted = fit_colour_models(analyses, graph_, options_, reference_.view, known_);
  if (reference_.midpoint) {
    // Each view goes half of its own way to the other.
    const int view = reference_.view;
    fitted[view] = fit_colour_models(analyses, graph_, options_, 1 - view, known_)[view];
  }
  return fitted;
}

std::vector<std::optional<FrameGain>> ColourTracker::measure_gains(
    const ColourEvidence& evidence, std::vector<FrameColour> colours) const {
  constexpr std::size_t max_samples = 2000;
  const Corrector unchanged = [](const Observation& seen) { return seen.colour; };
  std::vector<std::optional<FrameGain>> gains(graph_.view_count);
  std::vector<Corrector> correctors(graph_.view_count, reference_.midpoint ? unchanged : nullptr);
  correctors[reference_.view] = unchanged;
  for (const int view : graph_.reached_from(reference_.view)) {
    FrameColour& colour = colours[view];
    if (!colour.from) {
      continue;
    }
    ColourSamples samples = samples_for(view, graph_, evidence.coarse, correctors, max_samples);
    for (ColourSample& sample : samples) {
      sample.source = colour.matched(sample.source, sample.position);
    }
    gains[view] = estimate_gain(samples);
    if (gains[view]) {
      colour.gain = gains[view]->gain =
          gains[view]->gain /
          mix(colour.from->thumbnail_bias, colour.to->thumbnail_bias, colour.fraction);
    }
    if (!correctors[view]) {
      correctors[view] = [&colour](const Observation& seen) {
        return clamp_unit(colour.matched(seen.colour, seen.position));
      };
    }
  }
  return gains;
}

}  // namespace stereofuse

#pragma once

#include <span>

#include "stereo/sync/feature_signal.hpp"

namespace stereofuse {

/// Samples a second of the audio that is analysed: every microphone is good up to 4 kHz.
constexpr int analysed_audio_rate = 8000;

/// How loudness changes in each of a few bands, which neither gain nor a microphone's tone alters.
/// `samples` are one channel, and begin at `start` on the view's clock.
FeatureSignal audio_signal(std::span<const float> samples, double start);

}  // namespace stereofuse

#pragma once

namespace stereofuse::sample {

/// The scene's audio at any time, between -1 and 1: wind chimes, struck at uneven times in a tune
/// that never repeats.
float chimes(double seconds);

}  // namespace stereofuse::sample

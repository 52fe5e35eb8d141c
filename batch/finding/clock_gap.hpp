#pragma once

#include <optional>
#include <span>

#include "batch/finding/clip.hpp"

namespace stereofuse {

/// The seconds by which the second camera's clock is ahead, if clearly more of their recordings
/// agree on it, to within `tolerance`, than on any other.
std::optional<double> agreed_clock_gap(std::span<const RecordingTime> first,
                                       std::span<const RecordingTime> second, double tolerance);

}  // namespace stereofuse

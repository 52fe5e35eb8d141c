#pragma once

#include <optional>
#include <string>

namespace stereofuse {

/// Seconds from 00:00:00:00 to an SMPTE timecode, at `frame_rate`. A `;` before the frames marks
/// drop-frame counting. Nothing for any other text.
std::optional<double> timecode_seconds(const std::string& timecode, double frame_rate);

}  // namespace stereofuse

#pragma once

#include <optional>

#include "core/image/geometry.hpp"
#include "video/ffmpeg/handles.hpp"
#include "video/input/recording/transport_clock.hpp"

namespace stereofuse {

/// The stream's rate, going by its header alone.
std::optional<Rational> stated_frame_rate(const AVStream& stream);

/// The stream's steady rate, or where the rate varies, the highest that it keeps up for some time.
/// `bytes` may be opened once more, to look at the frames' times.
std::optional<Rational> nominal_frame_rate(AVStream& stream, const ClockRun& bytes);

}  // namespace stereofuse

#pragma once

#include <string>

#include "cli/outcome.hpp"
#include "cli/parse/flags.hpp"
#include "pipeline/jobs/fuse/sensor_pair.hpp"

// What `register`, `fuse` and `compare` share.

namespace stereofuse::cli {

/// All but the two sources.
void declare_sensor_pair_flags(Flags& flags, SensorPairOptions& options);

inline Json rect_json(const Rect& rect) {
  return {{"x", rect.x}, {"y", rect.y}, {"width", rect.width}, {"height", rect.height}};
}

/// With the closing lines on what was written.
Outcome registration_outcome(const RegistrationReport& report, const std::string& moving_name,
                             const WrittenOutput& output);

}  // namespace stereofuse::cli

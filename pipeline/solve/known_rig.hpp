#pragma once

#include <filesystem>
#include <span>

#include "pipeline/io/input/view.hpp"
#include "stereo/colour/colour_options.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// How the cameras differed in the middle of the longest shot of a solved take. Refuses a solve
/// that cannot be of the rig that `views` come from.
KnownRig read_known_rig(const std::filesystem::path& solve, std::span<const View> views,
                        const Reference& reference);

}  // namespace stereofuse

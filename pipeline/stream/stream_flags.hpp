#pragma once

#include <filesystem>
#include <vector>

#include "core/fields/flags.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/rig/rig.hpp"

// The flags that steer every stage of an analysis.

namespace stereofuse {

void declare_flags(Flags& flags, SyncOptions& options);
void declare_flags(Flags& flags, FramePairing& pairing);
void declare_flags(Flags& flags, Reference& reference);
void declare_smoothing_flag(Flags& flags, double& seconds);
void declare_ignore_flag(Flags& flags, std::vector<std::filesystem::path>& masks);

}  // namespace stereofuse

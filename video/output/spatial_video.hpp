#pragma once

#include "core/files/pending_file.hpp"
#include "video/metadata/eye_packing.hpp"
#include "video/metadata/rig_record.hpp"

namespace stereofuse {

/// Gives the first track of a finished MP4 or QuickTime file Apple's `vexu` and `hfov` boxes; no
/// FFmpeg writes the one that states a packing. The file must end with its `moov` box, so that
/// nothing moves when that grows. `rig` is complete.
void tag_as_spatial(const PendingFile& file, EyePacking::Arrangement arrangement,
                    const RigRecord& rig);

}  // namespace stereofuse

#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "core/files/pending_file.hpp"
#include "core/job_control.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse {

/// Writes the video of `spec` from parts that were encoded to it, without encoding them again, and
/// returns its frames. Refuses a part of another size, rate or encoding, and one that is cut short.
std::int64_t join_video(const PendingFile& file, const VideoSpec& spec,
                        std::span<const std::filesystem::path> parts, const JobControl& control);

}  // namespace stereofuse

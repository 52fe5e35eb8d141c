#pragma once

#include <memory>

#include "core/files/pending_file.hpp"
#include "core/job_control.hpp"
#include "video/output/picture_sink.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse {

/// Encodes pictures into a Matroska, MP4 or QuickTime file, with its audio and tags.
std::unique_ptr<PictureSink> open_video_writer(const PendingFile& file, const VideoSpec& spec,
                                               const JobControl& control);

}  // namespace stereofuse

#pragma once

#include <memory>

#include "core/job_control.hpp"
#include "core/pending_file.hpp"
#include "video/output/film_spec.hpp"
#include "video/output/picture_sink.hpp"

namespace stereofuse {

/// Encodes pictures into a Matroska, MP4 or QuickTime file, with its sound and tags.
std::unique_ptr<PictureSink> open_film_writer(const PendingFile& file, const FilmSpec& spec,
                                              const JobControl& control);

}  // namespace stereofuse

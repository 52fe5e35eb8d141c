#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "core/job_control.hpp"
#include "core/pending_file.hpp"
#include "video/output/film_spec.hpp"

namespace stereofuse {

/// Writes the film of `spec` from parts that were encoded to it, without encoding them again, and
/// returns its frames. Refuses a part of another size, rate or encoding, and one that is cut short.
std::int64_t join_film(const PendingFile& file, const FilmSpec& spec,
                       std::span<const std::filesystem::path> parts, const JobControl& control);

}  // namespace stereofuse

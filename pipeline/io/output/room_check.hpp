#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "core/job_control.hpp"
#include "pipeline/io/output/output_settings.hpp"
#include "pipeline/io/output/picture_plan.hpp"

namespace stereofuse {

/// Before any frame is rendered, refuses `files` whose size is known and cannot be stored, and
/// warns of compressed ones that are likely not to fit.
void check_room(std::span<const std::filesystem::path> files, const OutputSettings& settings,
                const PicturePlan& plan, std::int64_t frames, const JobControl& control);

}  // namespace stereofuse

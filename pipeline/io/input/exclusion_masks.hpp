#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "core/image/exclusion_mask.hpp"

namespace stereofuse {

/// A mask for each view, from no files, one for all, or one for each. None may be the job's
/// `output`.
std::vector<ExclusionMask> load_exclusion_masks(std::span<const std::filesystem::path> files,
                                                std::size_t view_count,
                                                const std::filesystem::path& output);

}  // namespace stereofuse

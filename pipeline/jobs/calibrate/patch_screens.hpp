#pragma once

#include <filesystem>
#include <vector>

#include "core/files/pending_file.hpp"
#include "core/image/geometry.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Makes a display stand in for a chart: chart.png to photograph, a screen of each patch to
/// measure, and patches.csv to enter the measurements in. Returns the files in that order.
std::vector<std::filesystem::path> write_patch_screens(const std::filesystem::path& folder,
                                                       Size grid, IfExists if_exists,
                                                       const JobControl& control);

}  // namespace stereofuse

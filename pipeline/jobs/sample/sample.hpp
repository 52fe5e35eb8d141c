#pragma once

#include <array>
#include <filesystem>

#include "core/image/geometry.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

struct SampleOptions {
  std::filesystem::path folder;  ///< Made if it is missing.
  Size size{960, 540};           ///< Even in both directions.
  int frames = 120;              ///< At 30 a second.
  bool overwrite = false;
};

/// Videos the sample scene into left.mp4 and right.mp4, the right eye through the second camera,
/// and returns their paths.
std::array<std::filesystem::path, 2> write_sample(const SampleOptions& options,
                                                  const JobControl& control);

}  // namespace stereofuse

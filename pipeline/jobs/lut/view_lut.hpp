#pragma once

#include <filesystem>

#include "core/image/geometry.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/lut/look.hpp"

namespace stereofuse {

struct ViewLutOptions {
  LookOptions look;
  std::filesystem::path photograph;  ///< May be empty.
  std::filesystem::path output;
  bool overwrite = false;
};

/// Draws what a look does into a picture, and returns that picture's size.
Size view_lut(const ViewLutOptions& options, const JobControl& control);

}  // namespace stereofuse

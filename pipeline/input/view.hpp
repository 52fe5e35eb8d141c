#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/job_control.hpp"
#include "pipeline/input/input_options.hpp"
#include "video/media_info.hpp"

namespace stereofuse {

/// One camera's pictures and where they are stored. A plain value, to be read any number of times.
struct View {
  std::string name;  ///< As messages show it.
  ViewInfo info;
  std::vector<std::filesystem::path> files;  ///< Every file that reading it opens.
};

/// The views that the sources hold, left eye first.
std::vector<View> find_views(const InputOptions& options, const JobControl& control);

}  // namespace stereofuse

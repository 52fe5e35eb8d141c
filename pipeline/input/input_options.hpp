#pragma once

#include <filesystem>
#include <vector>

namespace stereofuse {

struct InputOptions {
  /// Each a file, a folder of frames, or a pattern such as %04d.png.
  std::vector<std::filesystem::path> sources;
};

}  // namespace stereofuse

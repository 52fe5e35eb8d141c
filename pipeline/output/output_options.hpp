#pragma once

#include <filesystem>

namespace stereofuse {

struct OutputOptions {
  std::filesystem::path path;  ///< Its extension picks the format; "-" is Y4M on standard output.
  bool overwrite = false;
};

}  // namespace stereofuse

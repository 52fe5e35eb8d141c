#pragma once

#include <string>
#include <vector>

namespace stereofuse {

struct Library {
  std::string name;
  std::string version;
};

/// The libraries that compute on pictures.
std::vector<Library> computing_libraries();

}  // namespace stereofuse

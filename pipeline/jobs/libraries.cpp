#include "pipeline/jobs/libraries.hpp"

#include <OpenColorIO/OpenColorIO.h>

#include "video/libraries.hpp"

namespace stereofuse {

std::vector<Library> libraries() {
  std::vector<Library> all = media_libraries();
  all.push_back({"OpenColorIO", OCIO_NAMESPACE::GetVersion()});
  const std::vector<Library> computing = computing_libraries();
  all.insert(all.end(), computing.begin(), computing.end());
  return all;
}

}  // namespace stereofuse

#include "core/libraries.hpp"

#include <fmt/format.h>
#include <hwy/highway.h>
#include <oneapi/tbb/version.h>
#include <zimg.h>

#include <opencv2/core/utility.hpp>

namespace stereofuse {
namespace {

std::string zimg_version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned patch = 0;
  zimg_get_version_info(&major, &minor, &patch);
  return fmt::format("{}.{}.{}", major, minor, patch);
}

}  // namespace

std::vector<Library> computing_libraries() {
  const char* const target = hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
  return {{"OpenCV", cv::getVersionString()},
          {"oneTBB", TBB_runtime_version()},
          {"zimg", zimg_version()},
          {"Highway", fmt::format("{}.{}.{}, using {}", HWY_MAJOR, HWY_MINOR, HWY_PATCH, target)}};
}

}  // namespace stereofuse

#include "video/libraries.hpp"

#include <fmt/format.h>
#include <lcms2.h>
#include <libheif/heif.h>
#include <libraw/libraw.h>
#include <tiffio.h>

extern "C" {
#include <libavutil/avutil.h>
}

namespace stereofuse {
namespace {

/// LibTIFF gives its version only within a notice of several lines.
std::string tiff_version() {
  const std::string notice = TIFFGetVersion();
  const std::string line = notice.substr(0, notice.find('\n'));
  return line.substr(line.rfind(' ') + 1);
}

}  // namespace

std::vector<Library> media_libraries() {
  const int lcms = cmsGetEncodedCMMversion();
  return {{"FFmpeg", av_version_info()},
          {"libheif", heif_get_version()},
          {"LibRaw", libraw_version()},
          {"LibTIFF", tiff_version()},
          {"Little CMS", fmt::format("{}.{}", lcms / 1000, lcms % 1000 / 10)}};
}

}  // namespace stereofuse

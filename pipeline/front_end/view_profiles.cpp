#include "pipeline/front_end/view_profiles.hpp"

#include <fmt/core.h>

#include "pipeline/calibrate/profile_file.hpp"
#include "video/output/formats.hpp"

namespace stereofuse {

std::vector<CameraProfile> load_profiles(std::span<const std::filesystem::path> files,
                                         std::size_t view_count) {
  if (files.size() > 1 && files.size() != view_count) {
    throw UsageError(
        fmt::format("there are {} profiles for {} view{}; give one for all, or one for each",
                    files.size(), view_count, view_count == 1 ? "" : "s"));
  }
  std::vector<CameraProfile> profiles;
  for (std::size_t view = 0; view < view_count && !files.empty(); ++view) {
    profiles.push_back(view < files.size() ? read_profile(files[view]) : profiles.front());
  }
  return profiles;
}

std::vector<View> ready_for_profiles(std::vector<View> views,
                                     std::span<const std::filesystem::path> files) {
  if (load_profiles(files, views.size()).empty()) {
    return views;
  }
  for (View& view : views) {
    view.files.insert(view.files.end(), files.begin(), files.end());
    const PixelFormat sdr = as_sdr(view.info.format);
    view.info.format.primaries = sdr.primaries;
    if (view.info.format.transfer != Transfer::srgb) {
      view.info.format = sdr;
    }
    view.info.mastering_display.reset();
    view.info.content_light.reset();
  }
  return views;
}

}  // namespace stereofuse

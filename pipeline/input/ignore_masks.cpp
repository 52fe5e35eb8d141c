#include "pipeline/input/ignore_masks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/proxy.hpp"
#include "pipeline/input/view_reader.hpp"

namespace stereofuse {
namespace {

IgnoreMask load_mask(const std::filesystem::path& file) {
  constexpr int mask_area = 320 * 180;
  const std::optional<TimedFrame> picture =
      ViewReader(probe_views({.sources = {file}}).front()).next();
  if (!picture) {
    throw FileError(file, "it holds no picture to use as a mask");
  }
  const Image<float> levels =
      make_grey_proxy(picture->frame, proxy_size(picture->frame.size(), mask_area));
  if (std::ranges::min(levels.pixels()) > IgnoreMask::least_level) {
    throw FileError(file, "the mask covers the whole picture; paint black what is to be looked at");
  }
  return IgnoreMask(levels);
}

}  // namespace

std::vector<IgnoreMask> load_ignore_masks(std::span<const std::filesystem::path> files,
                                          std::size_t view_count,
                                          const std::filesystem::path& output) {
  if (files.size() > 1 && files.size() != view_count) {
    throw UsageError(
        fmt::format("there are {} masks for {} views; give one for all, or one for each",
                    files.size(), view_count));
  }
  std::vector<IgnoreMask> masks;
  for (const std::filesystem::path& file : files) {
    if (std::error_code missing; std::filesystem::equivalent(file, output, missing)) {
      throw FileError(output, "it is a mask of this job, and an input is never overwritten");
    }
    masks.push_back(load_mask(file));
  }
  masks.resize(view_count, masks.empty() ? IgnoreMask() : IgnoreMask(masks.front()));
  return masks;
}

}  // namespace stereofuse

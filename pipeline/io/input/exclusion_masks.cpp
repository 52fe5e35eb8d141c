#include "pipeline/io/input/exclusion_masks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/files/file_set.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/input/view_reader.hpp"

namespace stereofuse {
namespace {

ExclusionMask load_mask(const std::filesystem::path& file) {
  constexpr int mask_area = 320 * 180;
  const std::optional<TimedFrame> picture =
      ViewReader(probe_views({.sources = {file}}).front()).next();
  if (!picture) {
    throw FileError(file, "it holds no picture to use as a mask");
  }
  const Image<float> levels =
      make_grey_proxy(picture->frame, proxy_size(picture->frame.size(), mask_area));
  if (std::ranges::min(levels.pixels()) > ExclusionMask::min_level) {
    throw FileError(file, "the mask covers the whole picture; paint black what is to be looked at");
  }
  return ExclusionMask(levels);
}

}  // namespace

std::vector<ExclusionMask> load_exclusion_masks(std::span<const std::filesystem::path> files,
                                                std::size_t view_count,
                                                const std::filesystem::path& output) {
  if (files.size() > 1 && files.size() != view_count) {
    throw UsageError(
        fmt::format("there are {} masks for {} views; give one for all, or one for each",
                    files.size(), view_count));
  }
  std::vector<ExclusionMask> masks;
  for (const std::filesystem::path& file : files) {
    FileSet mask;
    mask.add(file);
    if (mask.contains(output)) {
      throw FileError(output, "it is a mask of this job, and an input is never overwritten");
    }
    masks.push_back(load_mask(file));
  }
  masks.resize(view_count, masks.empty() ? ExclusionMask() : ExclusionMask(masks.front()));
  return masks;
}

}  // namespace stereofuse

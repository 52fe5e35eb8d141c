#include "pipeline/io/input/exclusion_masks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/files/file_set.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/input/first_picture.hpp"

namespace stereofuse {
namespace {

constexpr int mask_area = 320 * 180;

Image<float> load_mask(const std::filesystem::path& file) {
  const Frame picture = first_frame_of(probe_views({.sources = {file}}).front());
  Image<float> levels = make_grey_proxy(picture, proxy_size(picture.size(), mask_area));
  if (std::ranges::min(levels.pixels()) > ExclusionMask::min_level) {
    throw FileError(file, "the mask covers the whole picture; paint black what is to be looked at");
  }
  return levels;
}

/// `levels` may be empty.
ExclusionMask with_surround(Image<float> levels, const Lens& lens) {
  if (levels.empty() && lens.outline.spans.empty()) {
    return {};
  }
  if (levels.empty()) {
    levels = Image<float>(proxy_size(lens.size, mask_area));
  }
  for (int y = 0; y < levels.height(); ++y) {
    for (int x = 0; x < levels.width(); ++x) {
      levels(x, y) =
          lens.outline.contains(normalise(point(x, y), levels.size())) ? levels(x, y) : 1;
    }
  }
  return ExclusionMask(levels);
}

}  // namespace

std::vector<ExclusionMask> load_exclusion_masks(std::span<const std::filesystem::path> files,
                                                std::span<const View> views,
                                                const std::filesystem::path& output) {
  if (files.size() > 1 && files.size() != views.size()) {
    throw UsageError(
        fmt::format("there are {} masks for {} views; give one for all, or one for each",
                    files.size(), views.size()));
  }
  std::vector<Image<float>> pictures;
  for (const std::filesystem::path& file : files) {
    FileSet mask;
    mask.add(file);
    if (mask.contains(output)) {
      throw FileError(output, "it is a mask of this job, and an input is never overwritten");
    }
    pictures.push_back(load_mask(file));
  }
  pictures.resize(std::max<std::size_t>(pictures.size(), 1));
  std::vector<ExclusionMask> masks(views.size());
  for (std::size_t v = 0; v < views.size(); ++v) {
    masks[v] = with_surround(pictures[v % pictures.size()], views[v].lens);
  }
  return masks;
}

}  // namespace stereofuse

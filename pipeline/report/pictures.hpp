#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "core/image/frame.hpp"
#include "pipeline/report/report.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse::report {

/// The size, in square pixels, at which each of a rig's views is kept for the page.
Size kept_size(const Rig& rig);

/// A copy of `frame` in its own format.
Frame resized(const Frame& frame, Size size);
std::vector<Frame> resized(std::span<const Frame> frames, Size size);

/// In 8-bit sRGB, which the next two take; HDR is tone-mapped.
Frame for_screen(const Frame& frame);
std::vector<Frame> for_screen(std::span<const Frame> frames);

Frame anaglyph_of(const Frame& left, const Frame& right);
/// Views of one size in a grid.
Frame contact_sheet(std::span<const Frame> views);

/// Makes JPEGs of a bounded length, by lowering first their quality and then their size.
class PictureCoder {
 public:
  explicit PictureCoder(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  Picture operator()(std::string label, const Frame& frame) const;

 private:
  std::size_t max_bytes_;
};

}  // namespace stereofuse::report

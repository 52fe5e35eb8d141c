#pragma once

#include <span>

#include "pipeline/io/input/view.hpp"
#include "pipeline/io/output/output_settings.hpp"
#include "stereo/packing/layout.hpp"
#include "video/output/video_spec.hpp"

namespace stereofuse {

/// The size and format in which the views are drawn, and those of the pictures that are stored.
struct PicturePlan {
  Layout layout = Layout::sbs;
  PixelFormat working_format;
  /// Each view is drawn at this size. It is that of its placement, or one pixel more where the
  /// codec cannot store an odd size.
  Size drawn_size;
  Arrangement arrangement;
  PictureSpec picture;
  int frame_step = 1;  ///< One frame in so many is kept.
};

/// How the views were packed, if they are the eyes of one picture.
std::optional<Layout> source_layout(std::span<const View> views);

/// A video for TV keeps one frame in so many.
int television_frame_step(Rational rate);

PicturePlan plan_pictures(const OutputSettings& settings, std::span<const View> views,
                          int leading_view, Rational frame_rate);

}  // namespace stereofuse

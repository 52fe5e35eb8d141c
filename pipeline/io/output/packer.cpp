#include "pipeline/io/output/packer.hpp"

#include <utility>

#include "core/image/frame_conversion.hpp"
#include "stereo/packing/eye_mixing.hpp"

namespace stereofuse {

Packer::Packer(PicturePlan plan)
    : plan_(std::move(plan)), pictures_(plan_.picture.size, plan_.picture.format) {
  if (plan_.layout == Layout::rows || plan_.layout == Layout::anaglyph ||
      plan_.drawn_size != plan_.arrangement.placements.front().rect.size()) {
    loose_viewports_.emplace(plan_.drawn_size, plan_.working_format);
  }
}

Canvas Packer::new_canvas() const {
  Canvas canvas;
  for (int p = 0; p < plan_.arrangement.picture_count; ++p) {
    canvas.pictures.push_back(pictures_.take());
  }
  for (const auto& [picture, rect] : plan_.arrangement.placements) {
    canvas.viewports.push_back(loose_viewports_ ? loose_viewports_->take()
                                                : canvas.pictures[picture].window(rect));
  }
  return canvas;
}

void Packer::pack(const Canvas& canvas) const {
  if (!loose_viewports_) {
    return;
  }
  std::vector<Frame> views;
  std::vector<Frame> targets;
  for (const auto& [picture, rect] : plan_.arrangement.placements) {
    views.push_back(canvas.viewports[views.size()].window({0, 0, rect.width, rect.height}));
    targets.push_back(canvas.pictures[picture].window(rect));
  }
  if (plan_.layout == Layout::rows) {
    interleave_rows(views[0], views[1], targets[0]);
  } else if (plan_.layout == Layout::anaglyph) {
    mix_anaglyph(views[0], views[1], views[0]);
    convert_frame(views[0], targets[0]);
  } else {
    for (std::size_t v = 0; v < views.size(); ++v) {
      copy_samples(views[v], targets[v]);
    }
  }
}

}  // namespace stereofuse

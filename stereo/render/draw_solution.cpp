#include "stereo/render/draw_solution.hpp"

#include "stereo/render/draw_view.hpp"
#include "stereo/sharpness/sharpen.hpp"

namespace stereofuse {

void draw_solution(std::span<const Frame> frames, const FrameSolution& solution,
                   const ColourPass& look, std::span<const Frame> viewports) {
  for (int view = 0; view < std::ssize(frames); ++view) {
    const float blur = solution.blur_of(view) * static_cast<float>(frames[view].size().height);
    draw_view(blur > 0 ? sharpened(frames[view], blur) : frames[view].share(),
              solution.colours[view].correction(), solution.source_from_output(view),
              viewports[view]);
    look.apply(viewports[view], viewports[view]);
  }
}

}  // namespace stereofuse

#include "stereo/render/render_plan.hpp"

#include "core/image/frame_conversion.hpp"

namespace stereofuse {
namespace {

void draw_view(Frame frame, std::span<const Operation> operations, const Frame& viewport) {
  std::vector<const Recolour*> recolours;
  CoordinateMap map;
  for (const Operation& operation : operations) {
    if (const auto* filter = std::get_if<Filter>(&operation)) {
      frame = filter->apply(frame);
    } else if (const auto* recolour = std::get_if<Recolour>(&operation)) {
      recolours.push_back(recolour);
    } else if (const CoordinateMap& next = std::get<Resample>(operation).source_from_output; next) {
      map = map ? [map, next](Point position) { return map(next(position)); } : next;
    }
  }
  const bool fits = frame.size() == viewport.size() && frame.format() == viewport.format();
  if (!map && (!fits || recolours.empty())) {
    convert_frame(frame, viewport);
    frame = viewport.share();
  }
  if (!recolours.empty()) {
    Frame recoloured = map ? Frame(frame.size(), frame.format()) : viewport.share();
    for (const Recolour* recolour : recolours) {
      recolour->apply(recolour == recolours.front() ? frame : recoloured, recoloured);
    }
    frame = std::move(recoloured);
  }
  if (map) {
    warp_frame(frame, map, viewport);
  }
}

}  // namespace

void draw_views(std::span<const Frame> frames, const RenderPlan& plan, const ColourPass& look,
                std::span<const Frame> viewports) {
  for (std::size_t view = 0; view < frames.size(); ++view) {
    draw_view(frames[view].share(), plan[view], viewports[view]);
    look.apply(viewports[view], viewports[view]);
  }
}

}  // namespace stereofuse

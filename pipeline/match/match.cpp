#include "pipeline/match/match.hpp"

#include "core/frame_conversion.hpp"
#include "pipeline/input/frame_set_reader.hpp"

namespace stereofuse {

MatchResult match(const MatchOptions& options, const JobControl& control) {
  const std::vector<View> views = find_views(options.input, control);
  check_output(options.output, views);
  MatchResult result;
  std::vector<ViewClock> clocks;
  for (std::size_t v = 0; v < views.size(); ++v) {
    const bool given = v > 0 && v <= options.offset_frames.size();
    const double offset = given ? options.offset_frames[v - 1] : 0;
    clocks.push_back({offset / views[0].info.frame_rate.value()});
    result.views.push_back({views[v].name, offset});
  }
  const Timeline timeline =
      plan_timeline(views, options.colour.reference.view, clocks, options.excerpt);
  Delivery delivery(options.output, views, timeline, control);
  FrameSetReader reader(views, timeline, delivery.working_format(), control);
  while (const std::optional<FrameSet> set = reader.next()) {
    control.throw_if_stopped();
    Canvas canvas = delivery.new_canvas();
    for (std::size_t v = 0; v < views.size(); ++v) {
      convert_frame(set->frames[v], canvas.places[v]);
    }
    delivery.write(std::move(canvas));
    control.report({set->index + 1, timeline.frames_expected});
  }
  result.output = delivery.finish();
  return result;
}

}  // namespace stereofuse

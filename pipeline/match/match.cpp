#include "pipeline/match/match.hpp"

#include "pipeline/engine/stream.hpp"
#include "pipeline/engine/thread_limit.hpp"
#include "pipeline/input/frame_set_reader.hpp"
#include "pipeline/input/ignore_masks.hpp"
#include "pipeline/match/match_job.hpp"
#include "pipeline/match/rig_survey.hpp"

namespace stereofuse {

MatchResult match(const MatchOptions& options, const JobControl& control) {
  const std::vector<View> views = find_views(options.input, control);
  options.colour.check(static_cast<int>(views.size()));
  options.alignment.check(static_cast<int>(views.size()),
                          views[options.colour.reference.view].info.size.height);
  check_output(options.output, views);
  const std::vector<IgnoreMask> ignored =
      load_ignore_masks(options.ignore_masks, views.size(), options.output.path);
  const std::vector<ViewSync> syncs = synchronise(views, options.sync, ignored, control);
  MatchResult result;
  for (std::size_t v = 0; v < views.size(); ++v) {
    result.views.push_back({views[v].name, syncs[v]});
  }
  const Timeline timeline =
      plan_timeline(views, options.colour.reference.view, clocks_of(syncs), options.excerpt);
  Delivery delivery(options.output, views, timeline, control);
  const PixelFormat& format = delivery.working_format();
  std::size_t bytes_per_moment = 0;
  for (const View& view : views) {
    bytes_per_moment += frame_bytes(view.info.size, format);
  }
  const Pace pace =
      plan_pace(timeline.frame_rate.value(), options.colour.smoothing, bytes_per_moment);
  with_thread_limit(control, [&] {
    MatchJob job(options, survey_rig(views, timeline, format, ignored, control), pace);
    FrameSetReader reader(views, timeline, format, control);
    run_stream(reader, job, delivery, timeline.frames_expected, control);
    job.report(result, control);
  });
  result.output = delivery.finish();
  return result;
}

}  // namespace stereofuse

#include "pipeline/jobs/match/depth_drawing.hpp"

#include <array>
#include "core/image/frame_conversion.hpp"
#include "pipeline/jobs/match/frame_solution.hpp"
#include "pipeline/jobs/match/nudge_stage.hpp"
#include "stereo/depth/paint_depth.hpp"
#include "stereo/depth/synthesise_view.hpp"

namespace stereofuse {
namespace {

DisparitySizes sizes_for_synthesis(Size picture, bool is_still) {
  // Just short of eight of the matcher's blocks across, at 16:9.
  constexpr int video_area = 144'000;
  return is_still ? DisparitySizes{still_match_area, proxy_size(picture, 4'000'000)}
                  : DisparitySizes{video_area, proxy_size(picture, video_area)};
}

}  // namespace

bool draws_from_disparity(const FrameSolution& solution, const MatchOptions& options) {
  return depth_scale_of(solution, options.depth) != 1 || options.shows_depth();
}

Placing placing_for(const MatchOptions& options) {
  return [&options](const FrameSolution& solution) { return plan_of(solution, 2, options); };
}

void add_disparity_stage(Stages& stages, const MatchOptions& options, const ViewInfo& reference,
                         RecentDisparity& recent) {
  stages.add<DisparityStage>(placing_for(options),
                             sizes_for_synthesis(reference.size, reference.is_still), recent,
                             [&options](const FrameSolution& solution) {
                               return draws_from_disparity(solution, options);
                             });
}

void draw_from_disparity(const FrameState& frame, const RenderPlan& plan,
                         const MatchOptions& options, const ColourPass& look,
                         std::span<const Frame> viewports) {
  const int reference = options.rig.reference.view;
  const auto recent = frame.evidence.find<RecentDisparity>();
  const PairDisparity maps =
      recent ? PairDisparity{recent->steady(0), recent->steady(1)}
             : disparity_of(frame, plan,
                            sizes_for_synthesis(frame.frames[reference].size(),
                                                frame.evidence.find<StillPicture>() != nullptr));
  const auto last = static_cast<int>(viewports.size()) - 1;
  const int kept = options.output.layout == Layout::rgbd ? 0 : reference * last;
  std::array<Frame, 2> pair;
  pair[reference] = viewports[kept].share();
  pair[1 - reference] = Frame(viewports[0].size(), viewports[0].format());
  draw_views(frame.frames, plan, look, pair);
  for (const int view : frame.timing.missing_views) {
    convert_frame(pair[1 - view], pair[view]);
  }
  if (options.output.layout == Layout::rgbd) {
    const Image<float>& disparity = maps[reference].disparity;
    const double pixels = -disparity.width() / 100.0;
    const ParallaxRange range = frame.solution.get<DepthChange>().take.with_margins();
    paint_map(disparity, {range.far * pixels, range.near * pixels}, Palette::grey, viewports[1]);
    return;
  }
  for (int view = 0; view <= last; ++view) {
    if (view != kept) {
      const float place = static_cast<float>(reference) +
                          depth_scale_of(frame.solution, options.depth) *
                              static_cast<float>(view - kept) / static_cast<float>(last);
      synthesise_view(pair[0], pair[1], maps, place, viewports[view]);
    }
  }
}

}  // namespace stereofuse

#include "pipeline/match/rig_survey.hpp"

#include <optional>
#include <utility>

#include "core/proxy.hpp"
#include "pipeline/input/frame_set_reader.hpp"
#include "stereo/multiview/overlap_search.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {
namespace {

constexpr double longest_survey_seconds = 60;
constexpr int most_looks = 3;  // A second apart, in case a fade or a passer-by spoils one.

std::vector<Proxy> thumbnails_of(const FrameSet& set, Size picture) {
  constexpr int area = 96 * 54;
  std::vector<Proxy> thumbnails;
  thumbnails.reserve(set.frames.size());
  for (const Frame& frame : set.frames) {
    thumbnails.push_back(make_proxy(frame, proxy_size(picture, area)));
  }
  return thumbnails;
}

ViewGraph find_links(const Rig& rig, std::span<const View> views, const Timeline& timeline,
                     const PixelFormat& format, const JobControl& control) {
  const double rate = timeline.frame_rate.value();
  // The job reads these frames again, and tells of their faults then.
  const JobControl silent{.threads = control.threads, .stop_requested = control.stop_requested};
  FrameSetReader reader(views, timeline, format, silent);
  ShotTracker shots(1, rig.ignored);
  OverlapSearch search(rig, timeline.leading_view, control);
  std::optional<FrameSet> looked_at;
  for (int looks = 0; looks < most_looks && !search.joins_all_views();) {
    control.throw_if_stopped();
    std::optional<FrameSet> set = reader.next();
    if (!set || static_cast<double>(set->index) > longest_survey_seconds * rate) {
      break;
    }
    const bool is_due = !looked_at || static_cast<double>(set->index - looked_at->index) >= rate;
    if (is_due && !shots.next(thumbnails_of(*set, rig.picture)).is_blank) {
      search.look(set->frames);
      looked_at = std::move(set);
      ++looks;
    }
  }
  if (looked_at) {
    search.look_harder(looked_at->frames);
  }
  return search.graph();
}

}  // namespace

Rig survey_rig(std::span<const View> views, const Timeline& timeline, const PixelFormat& format,
               const std::vector<IgnoreMask>& ignored, const JobControl& control) {
  const ViewInfo& leading = views[timeline.leading_view].info;
  Rig rig{leading.size,
          leading.pixel_aspect,
          leading.is_still,
          {static_cast<int>(views.size())},
          ignored};
  if (views.size() > 2) {
    rig.graph = find_links(rig, views, timeline, format, control);
  }
  return rig;
}

}  // namespace stereofuse

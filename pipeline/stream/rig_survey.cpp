#include "pipeline/stream/rig_survey.hpp"

#include <optional>
#include <utility>

#include "pipeline/io/input/first_look.hpp"
#include "stereo/multiview/overlap_search.hpp"

namespace stereofuse {
namespace {

constexpr int max_looks = 3;  // A second apart, in case a fade or a passer-by spoils one.

ViewGraph find_links(const Rig& rig, std::span<const View> views, const Timeline& timeline,
                     const PixelFormat& format, const JobControl& control) {
  FirstLook moments(views, timeline, format, rig.excluded, control);
  OverlapSearch search(rig, timeline.leading_view, control);
  std::optional<FrameSet> looked_at;
  for (int looks = 0; looks < max_looks && !search.joins_all_views(); ++looks) {
    std::optional<FrameSet> set = moments.next(1);
    if (!set) {
      break;
    }
    search.look(set->frames);
    looked_at = std::move(set);
  }
  if (looked_at) {
    search.look_harder(looked_at->frames);
  }
  return search.graph();
}

}  // namespace

Rig survey_rig(std::span<const View> views, const Timeline& timeline, const PixelFormat& format,
               const std::vector<ExclusionMask>& excluded, const JobControl& control) {
  const ViewInfo& leading = views[timeline.leading_view].info;
  Rig rig{leading.size,
          leading.pixel_aspect,
          leading.is_still,
          {static_cast<int>(views.size())},
          excluded};
  if (views.size() > 2) {
    rig.graph = find_links(rig, views, timeline, format, control);
  }
  return rig;
}

}  // namespace stereofuse

#include "pipeline/match/rig_survey.hpp"

namespace stereofuse {

Rig survey_rig(std::span<const View> views, const Timeline& timeline, const PixelFormat& /*format*/,
               const std::vector<IgnoreMask>& ignored, const JobControl& /*control*/) {
  const ViewInfo& leading = views[timeline.leading_view].info;
  Rig rig{leading.size,
          leading.pixel_aspect,
          leading.is_still,
          {static_cast<int>(views.size()), {}},
          ignored};
  for (int view = 1; view < rig.graph.view_count; ++view) {
    rig.graph.links.push_back({view - 1, view});
  }
  return rig;
}

}  // namespace stereofuse

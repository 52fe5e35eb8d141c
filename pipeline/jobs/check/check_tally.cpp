#include "pipeline/jobs/check/check_tally.hpp"

#include <fmt/format.h>

#include <utility>

#include "stereo/defects/pair_metrics.hpp"

namespace stereofuse {
namespace {

bool applies(DefectKind kind, std::size_t view_count, std::int64_t frames) {
  const bool needs_motion = kind == DefectKind::offset || kind == DefectKind::flicker;
  return needs_motion ? frames > 1 : view_count == 2 || kind == DefectKind::colour;
}

}  // namespace

CheckTally::CheckTally(const DefectLimits& limits, double frame_rate)
    : result_{.frame_rate = frame_rate} {
  trackers_.reserve(defect_kinds.size());
  for (const DefectTraits& traits : defect_kinds) {
    trackers_.emplace_back(traits.kind, limits, frame_rate);
  }
}

void CheckTally::add(const CheckMoment& moment) {
  if (moment.role.starts_shot) {
    result_.shots.push_back({moment.role.index});
  }
  ++result_.shots.back().frames;
  ++result_.frames;
  for (DefectTracker& tracker : trackers_) {
    tracker.add(moment.role, moment.figures);
  }
}

CheckResult CheckTally::finish(std::span<const View> views, const ViewGraph& graph,
                               const JobControl& control) {
  for (const View& view : views) {
    result_.views.push_back(view.name);
  }
  std::vector<std::string> left_out;
  for (const int view : views_beyond_judging(graph)) {
    left_out.push_back(views[view].name);
  }
  if (!left_out.empty()) {
    control.warn(fmt::format("{}: too little in common with {} for colours to be compared",
                             fmt::join(left_out, ", "), views[0].name));
  }
  for (DefectTracker& tracker : trackers_) {
    auto [stretches, verdict] = tracker.finish();
    if (verdict.verdict == Verdict::fine && verdict.kind != DefectKind::offset &&
        !left_out.empty()) {
      verdict.verdict = Verdict::unknown;
    }
    if (verdict.verdict == Verdict::unknown &&
        !applies(verdict.kind, views.size(), result_.frames)) {
      verdict.verdict = Verdict::not_applicable;
    }
    auto& list = verdict.verdict == Verdict::warning ? result_.warnings : result_.defects;
    list.insert(list.end(), stretches.begin(), stretches.end());
    result_.verdicts.push_back(verdict);
  }
  return std::move(result_);
}

}  // namespace stereofuse

#include "pipeline/jobs/fuse/fuse_reporter.hpp"

#include <fmt/format.h>

#include <array>
#include <memory>
#include <utility>

#include "core/image/proxy.hpp"
#include "fusion/registration/projection.hpp"
#include "pipeline/report/heat_map.hpp"
#include "pipeline/report/wording.hpp"

namespace stereofuse::report {
namespace {

struct Snapshot {
  Frame detail;
  Frame colour;
  Frame fused;
  ColourPoints points;
};

Size kept_size_of(const ViewInfo& info) {
  return kept_size({info.size, info.pixel_aspect, info.is_still});
}

/// The colour view is the blurrier, so all are compared at a coarse scale. The output has the look,
/// and so must its target.
ColourPoints points_of(const ColourPairs& pairs, const Snapshot& snapshot, const ColourPass& look) {
  constexpr int area = 192 * 108;
  const Frame styled(snapshot.colour.size(), snapshot.colour.format());
  look.apply(snapshot.colour, styled);
  const Size own_size = proxy_size(snapshot.detail.size(), area);
  const Size target_size = proxy_size(styled.size(), area);
  const Proxy detail = make_proxy(snapshot.detail, own_size);
  const Proxy fused = make_proxy(snapshot.fused, own_size);
  const Proxy colour = make_proxy(snapshot.colour, target_size);
  const Proxy target = make_proxy(styled, target_size);
  const auto at = [](const Proxy& picture, const Observation& seen) {
    return lab_from_srgb(picture.interpolate(pixel_at(seen.position, picture.size())));
  };
  ColourPoints points;
  points.reserve(pairs.size());
  for (const auto& [first, second, weight] : pairs) {
    points.push_back({first.position,
                      weight,
                      {at(detail, first), at(colour, second)},
                      {at(fused, first), at(target, second)}});
  }
  return points;
}

Moment paint(const Snapshot& snapshot, const Homography& colour_from_detail,
             const PictureCoder& code) {
  const Frame detail = for_screen(snapshot.detail);
  const Frame fused = for_screen(snapshot.fused);
  const Frame colour(detail.size(), detail.format());
  project_frame(for_screen(snapshot.colour), colour_from_detail, colour);
  Moment moment{
      .caption = "No corresponding points were compared on this frame.",
      .panels = {{"Detail view", code("before", detail), code("after", fused)},
                 {"Against the colour view", code("colour view", colour), code("after", fused)},
                 {"Anaglyph of the registered sources, where fringes are parallax",
                  code("red and cyan", anaglyph_of(detail, colour))}}};
  if (const std::optional<BeforeAndAfter> difference = mean_difference(snapshot.points)) {
    moment.caption = fmt::format(
        "The colour view is {:.2f} CIEDE2000 away before and {:.2f} after, over {} corresponding "
        "points.",
        difference->before, difference->after, snapshot.points.size());
    moment.panels.push_back({"Colour difference",
                             code("before", heat_map(detail, snapshot.points, Stage::before)),
                             code("after", heat_map(detail, snapshot.points, Stage::after)), true});
    moment.swatches = {"Colour clusters", "before", "colour view",
                       cluster_swatches(snapshot.points, Stage::after)};
  }
  return moment;
}

void judge(const FuseResult& result, const DefectTracker::Findings& left,
           const std::optional<BeforeAndAfter>& difference, Report& report) {
  constexpr double nearly_all = 0.9;
  const RegistrationReport& registration = result.registration;
  const bool is_covered = result.covered_fraction >= nearly_all;
  const std::string covered = fmt::format("{:.0f}%", 100 * result.covered_fraction);
  report.tone = residual_tone(left.verdict);
  report.figures.insert(
      report.figures.begin(),
      {change_figure("Colour difference", difference, "mean CIEDE2000", limit_note(left.verdict),
                     report.tone),
       {"Covered", "", covered, "", "of the detail view, by the colour view",
        is_covered ? Tone::good : Tone::warning},
       {"Registration error", "", number_text(registration.error_pixels), "pixels",
        fmt::format("{} of {} matches agree", registration.inliers, registration.matches)}});
  if (!left.stretches.empty()) {
    report.verdict = report.tone == Tone::bad
                         ? "The result still differs from the colour view"
                         : "The result differs slightly from the colour view at times";
    report.findings.push_back(
        {report.tone, "Colour",
         fmt::format("a difference of up to {:.1f} CIEDE2000 is left{}.",
                     left.verdict.worst.value_or(0),
                     report.seconds > 0 ? " " + extent_text(left.stretches, report.seconds) : "")});
  } else if (report.tone == Tone::unknown) {
    report.verdict = "The result's colours could not be confirmed";
  } else if (is_covered) {
    report.verdict = "The result has the colour view's colours";
  } else {
    report.tone = Tone::warning;
    report.verdict = "The result has the colour view's colours, where that view reaches";
  }
  if (!is_covered) {
    report.explanation = fmt::format(
        "The colour view covers {} of the picture, and nothing is measured beyond it. ", covered);
  }
  report.explanation += result.detail_is_mono ? "The detail view is mono." : "";
}

}  // namespace

FuseReporter::FuseReporter(const SensorPair& pair, double frame_rate, ColourPass look)
    : pair_(pair),
      look_(std::move(look)),
      size_(kept_size_of(pair.fixed().info)),
      shots_(frame_rate, {"Colour before", "Colour after"}),
      gallery_(frame_rate),
      residual_(DefectKind::colour, {}, frame_rate) {}

void FuseReporter::deliver(const FrameState& frame) {
  const FrameRole role = frame.role;
  const auto snapshot = std::make_shared<Snapshot>();
  if (role.is_analysed || role.starts_shot) {
    const std::vector<ColourPairs>& pairs = frame.evidence.get<ColourEvidence>().fine;
    *snapshot = {resized(frame.frames[0], size_),
                 resized(frame.frames[1], kept_size_of(pair_.moving().info)),
                 resized(frame.viewports[0], size_)};
    snapshot->points = points_of(pairs.empty() ? ColourPairs() : pairs.front(), *snapshot, look_);
  }
  const std::optional<BeforeAndAfter> difference = mean_difference(snapshot->points);
  if (role.is_analysed) {
    before_.add(shots_.seconds_at(role.index), before_of(difference));
    after_.add(shots_.seconds_at(role.index), after_of(difference));
  }
  shots_.add(role, {before_of(difference), after_of(difference)});
  residual_.add(role, {.frame = role.index, .colour = after_of(difference)});
  std::vector<Gallery::Claim> claims;
  if (difference) {
    difference_.add(*difference, 1);
    claims.push_back({"worst colour after", difference->after});
  }
  gallery_.add(role, difference.has_value(), claims, [&]() -> Painter {
    return [snapshot, map = pair_.registration().moving_from_fixed](const PictureCoder& code) {
      return paint(*snapshot, map, code);
    };
  });
}

Report FuseReporter::report(const FuseResult& result, const JobControl& control) {
  const DefectTracker::Findings left = residual_.finish();
  Report report{.job = "fuse"};
  shots_.describe(report);
  judge(result, left, difference_.value(), report);
  if (shots_.is_video()) {
    report.plots.push_back({"Difference from the colour view",
                            "CIEDE2000",
                            {{"before", before_.points(), true}, {"after", after_.points()}},
                            {left.verdict.limit},
                            spans_of(left.stretches, report.seconds)});
  }
  gallery_.paint(report, control);
  describe_views(std::array{pair_.fixed(), pair_.moving()},
                 std::array<std::string, 2>{"detail", "colour"}, report);
  return report;
}

}  // namespace stereofuse::report

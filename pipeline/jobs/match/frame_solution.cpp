#include "pipeline/jobs/match/frame_solution.hpp"
#include "core/image/frame_conversion.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include "pipeline/io/output/output_projection.hpp"
#include "pipeline/jobs/match/depth_drawing.hpp"
#include "pipeline/jobs/match/nudge_stage.hpp"
#include "pipeline/solve/fingerprints.hpp"
#include "stereo/alignment/lens_warp.hpp"
#include "stereo/depth/paint_depth.hpp"

namespace stereofuse {
namespace {

/// Calls `visit(an empty record, the options of its stage)` for each kind of record.
void each_record(const MatchOptions& options, auto visit) {
  MatchOptions::each_stage(options, [&]<typename Options>(const Options& own) {
    visit(typename Options::Record{}, own);
  });
}

/// The same with the one record whose drawing depends on the output.
void each_stored_record(auto visit) {
  visit(LensWarp{});
  each_record({}, [&](const auto& kind, const auto& /*options*/) { visit(kind); });
}

double shape_of(Size size) {
  return static_cast<double>(size.width) / size.height;
}

}  // namespace

RenderPlan plan_of(const FrameSolution& solution, int view_count, const MatchOptions& options) {
  RenderPlan plan(view_count);
  if (const auto warp = solution.find<LensWarp>()) {
    warp->trimmed(options.alignment)
        .moved(LensWarp::ByHand::of(solution.get<Nudged>().settings.geometry))
        .add_to(plan, projection_for(options.output, warp->lenses->views[warp->fixed_view]));
  }
  each_record(options, [&]<typename Record>(const Record& /*kind*/, const auto& own) {
    if (const auto record = solution.find<Record>()) {
      record->add_to(plan, own);
    }
  });
  solution.get<Nudged>().add_to(plan, solution);
  return plan;
}

void draw_frame(const FrameState& frame, const MatchOptions& options, const ColourPass& look,
                std::span<const Frame> viewports) {
  const auto count = static_cast<int>(frame.frames.size());
  const std::vector<int>& missing = frame.timing.missing_views;
  const RenderPlan plan = plan_of(frame.solution, count, options);
  const std::optional<ColourPass>& nudged_look = frame.solution.get<Nudged>().look;
  if (count == 2 && draws_from_disparity(frame.solution, options) &&
      (missing.empty() || options.shows_depth())) {
    draw_from_disparity(frame, plan, options, nudged_look ? *nudged_look : look, viewports);
  } else {
    draw_views(frame.frames, plan, nudged_look ? *nudged_look : look, viewports);
  }
  if (options.shows_depth()) {
    return;
  }
  for (int view = 0; view < 2 && count == 2 && missing.empty(); ++view) {
    // A window starts at the inner edge of any black bar.
    const ActiveArea active = frame.solution.get<PairWarp>().active;
    if (const float window = frame.solution.get<DepthChange>().window[view]; window > 0) {
      mask_side(viewports[view], view,
                window + 50 * (view == 0 ? 1 + active.low.x : 1 - active.high.x));
    }
  }
  for (const int view : missing) {
    const int nearest = std::ranges::min(std::views::iota(0, count), {}, [&](int other) {
      return std::ranges::count(missing, other) > 0 ? count : std::abs(other - view);
    });
    convert_frame(viewports[nearest], viewports[view]);
  }
}

std::vector<Frame> draw_alone(FrameState frame, const Session& session, std::int64_t first_frame,
                              const MatchOptions& options, const LookMaker& make_look) {
  NudgeStage nudges(options.nudges, session, first_frame, make_look);
  nudges.solve(frame);
  nudges.settle(frame);
  if (session.views[0].info.is_still) {
    frame.evidence.put(StillPicture{});
  }
  std::vector<Frame> drawn(frame.frames.size());
  Size size = frame.frames[session.reference.view].size();
  Lens lens = session.views[session.reference.view].lens;
  if (lens.has_model()) {
    lens.size = size;  // The frames may have been scaled down.
    size = projection_for(options.output, lens).size_for(lens);
  }
  std::ranges::generate(drawn, [&] { return Frame(size, session.format); });
  draw_frame(frame, options, frame.solution.get<Nudged>().look ? ColourPass() : make_look({}),
             drawn);
  return drawn;
}

OutputStage::Draw drawing(const MatchOptions& options, ColourPass look) {
  return [&options, look = std::move(look)](const FrameState& frame) {
    draw_frame(frame, options, look, frame.viewports);
  };
}

FrameSolution read_solution(SolveReader& solve, std::int64_t frame) {
  FrameSolution solution;
  each_stored_record([&]<typename Record>(const Record& /*kind*/) {
    if (std::optional<Record> record = solve.find<Record>(frame)) {
      solution.put(std::move(*record));
    }
  });
  return solution;
}

void write_solution(SolveWriter& solve, const FrameState& frame) {
  constexpr int fingerprint_interval = 10;
  SolveRun& run = solve.add_frame();
  const auto add = [&]<typename Record>(const Record& /*kind*/) {
    if (const auto record = frame.solution.find<Record>()) {
      run.add(*record);
    }
  };
  each_stored_record(add);
  add(FrameBalances{});
  if (frame.role.index % fingerprint_interval == 0) {
    run.add(Fingerprints::of(frame.frames));
  }
}

FrameSolution read_known_rig(const std::filesystem::path& file, std::span<const View> views,
                             const Reference& reference) {
  SolveReader solve(file);
  const SolveSummary& summary = solve.summary();
  if (!std::ranges::equal(summary.views, views, [](const ViewFacts& solved, const View& view) {
        return std::abs(shape_of(solved.size) / shape_of(view.info.size) - 1) < 0.01;
      })) {
    throw FileError(file, "this solve is of another rig: its views differ in number or in shape");
  }
  if (summary.reference.view != reference.view ||
      summary.reference.midpoint != reference.midpoint) {
    throw FileError(
        file,
        fmt::format("this solve was made with `reference` {}",
                    summary.reference.midpoint ? "mid" : std::to_string(summary.reference.view)));
  }
  const Shot& longest = *std::ranges::max_element(summary.found.shots, {}, &Shot::frames);
  return read_solution(solve, longest.first_frame + longest.frames / 2);
}

}  // namespace stereofuse

#include "pipeline/jobs/match/render_solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "pipeline/solve/solve_file.hpp"
#include "pipeline/stream/drawing_job.hpp"
#include "pipeline/stream/front_end/colour_passes.hpp"
#include "pipeline/stream/stream.hpp"
#include "stereo/render/draw_solution.hpp"

namespace stereofuse {
namespace {

std::string describe(const ViewFacts& facts) {
  return fmt::format("{}x{} at {:.5g} fps{}", facts.size.width, facts.size.height,
                     facts.frame_rate.value(),
                     facts.duration ? fmt::format(" for {:.2f} s", *facts.duration) : "");
}

void check_views(const SolveReader& solve, std::span<const View> views) {
  const SolveSummary& summary = solve.summary();
  if (summary.views.size() != views.size()) {
    throw FileError(solve.name(), fmt::format("this solve is of {} views, but there are {}",
                                              summary.views.size(), views.size()));
  }
  for (std::size_t view = 0; view < views.size(); ++view) {
    const ViewFacts& solved = summary.views[view];
    const ViewFacts given = ViewFacts::of(views[view]);
    // Another container may round the rate, and state a length a frame or so apart.
    const double rate = given.frame_rate.value();
    if (solved.size != given.size || std::abs(solved.frame_rate.value() / rate - 1) > 1e-5 ||
        (solved.duration && given.duration &&
         std::abs(*solved.duration - *given.duration) * rate > 2.5)) {
      throw FileError(
          solve.name(),
          fmt::format("this solve is of other footage: its view {} is {}, {}, but {} is {}", view,
                      summary.found.views[view].name, describe(solved), views[view].name,
                      describe(given)));
    }
  }
}

void check_colours(const SolveReader& solve, const PixelFormat& working) {
  const PixelFormat solved{.transfer = solve.summary().transfer};
  if (solved.is_hdr() != working.is_hdr() ||
      (solved.is_hdr() && solved.transfer != working.transfer)) {
    throw FileError(solve.name(),
                    "this solve was made for an output of another dynamic range, and its colours "
                    "hold only there; solve again with this output's `target` and `codec`");
  }
}

class SolvedJob : public NoAnalysis {
 public:
  using Decision = FrameSolution;

  SolvedJob(SolveReader& solve, std::int64_t first_frame, std::span<const View> views,
            ColourPass look)
      : solve_(solve), first_frame_(first_frame), views_(views), look_(std::move(look)) {}

  Decision decide(const FrameSet& set) {
    const SolvedFrame& frame = solve_.frame(first_frame_ + set.index);
    for (std::size_t view = 0; view < frame.fingerprints.size(); ++view) {
      if (!are_alike(frame.fingerprints[view], fingerprint_of(set.frames[view]))) {
        throw FileError(
            solve_.name(),
            fmt::format("this solve is of other pictures than {} shows at frame {}; it needs the "
                        "same footage in the same order, and the same `wb`, `profile`, `flip` and "
                        "overrides of its tags",
                        views_[view].name, first_frame_ + set.index));
      }
    }
    return frame.solution;
  }

  void draw(const FrameSet& set, const Decision& decision, const Canvas& canvas) const {
    draw_solution(set.frames, decision, look_, canvas.viewports);
  }

 private:
  SolveReader& solve_;
  std::int64_t first_frame_;
  std::span<const View> views_;
  ColourPass look_;
};

}  // namespace

MatchResult render_solve(const MatchOptions& options, const Cameras& cameras,
                         const JobControl& control) {
  const std::vector<View>& views = cameras.views;
  SolveReader solve(options.solve.source);
  const SolveSummary& summary = solve.summary();
  check_views(solve, views);
  MatchResult result = summary.found;
  std::vector<ViewClock> clocks;
  for (std::size_t view = 0; view < views.size(); ++view) {
    result.views[view].name = views[view].name;
    clocks.push_back(result.views[view].sync.clock);
  }

  const int reference = summary.reference.view;
  const std::int64_t skipped = options.excerpt.start.frames_at(views[reference].info.frame_rate);
  if (skipped >= summary.frames) {
    throw FileError(solve.name(),
                    fmt::format("`start` lies past the {} frames of this solve", summary.frames));
  }
  const std::int64_t left = summary.frames - skipped;
  const Timeline timeline = plan_timeline(views, reference, clocks,
                                          {{static_cast<double>(summary.first_frame + skipped)},
                                           std::min(left, options.excerpt.frames.value_or(left))});
  if (!options.solve.parts.empty()) {
    result.output = join_parts(options.output, views, timeline, options.solve.parts, control);
    return result;
  }
  OutputWriter writer(options.output, views, timeline, control);
  const Footage footage{views, timeline, writer.working_format(),
                        std::vector<ExclusionMask>(views.size()), cameras.chains};
  check_colours(solve, footage.format);

  FrontEnd front_end(footage, options.front_end.white_balance, {}, control);
  // The front end runs ahead of the job, on another thread, so it needs a reader of its own.
  std::optional<SolveReader> balances;
  if (is_measured(options.front_end.white_balance)) {
    front_end.recall_balances(
        [&reader = balances.emplace(solve.name()), skipped](std::int64_t index) {
          return reader.frame(skipped + index).balances;
        });
  }
  SolvedJob job(solve, skipped, views, pass_for(cameras.look, views[0], footage.format, control));
  run_stream(front_end, job, writer, timeline.frames_expected, control);
  result.output = writer.finish();
  return result;
}

}  // namespace stereofuse

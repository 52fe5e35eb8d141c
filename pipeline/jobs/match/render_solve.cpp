#include "pipeline/jobs/match/render_solve.hpp"
#include "pipeline/jobs/match/frame_solution.hpp"
#include "pipeline/solve/fingerprints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "pipeline/jobs/match/depth_drawing.hpp"
#include "pipeline/jobs/match/nudge_stage.hpp"
#include "pipeline/solve/solve_file.hpp"
#include "pipeline/stream/parallax_survey.hpp"
#include "stereo/alignment/lens_warp.hpp"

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

/// What needs a survey of the whole take cannot be added to a solve. `views` have its lenses.
void check_depth(const MatchOptions& options, std::span<const View> views) {
  const std::filesystem::path& file = options.solve.source;
  const DepthChange held = SolveReader(file).find<DepthChange>(0).value_or(DepthChange());
  const auto lacks = [&](bool is_lacking, std::string_view option) {
    if (is_lacking) {
      throw FileError(file,
                      fmt::format("this solve was made without {}; solve again with it", option));
    }
  };
  lacks(options.depth.fits_budget && !held.is_fitted, "`depth-scale` auto");
  lacks(options.output.layout == Layout::rgbd && held.take.near == held.take.far, "`layout` rgbd");
  if (held.is_fitted || held.has_window || held.scale_under(options.depth) != 1 ||
      options.shows_depth()) {
    check_has_depth(views, options.output, "a render from depth");
  }
}

class RecallStage final : public FrameStage {
 public:
  RecallStage(SolveReader& solve, std::int64_t first_frame, std::span<const View> views)
      : solve_(solve), first_frame_(first_frame), views_(views) {}

  void solve(FrameState& frame) override {
    const std::int64_t index = first_frame_ + frame.role.index;
    const std::optional<Fingerprints> prints = solve_.find<Fingerprints>(index);
    if (const auto view = prints ? prints->first_unlike(frame.frames) : std::nullopt) {
      throw FileError(
          solve_.name(),
          fmt::format("this solve is of other pictures than {} shows at frame {}; it needs the "
                      "same footage in the same order, and the same `wb`, `profile`, `flip` and "
                      "overrides of its tags",
                      views_[*view].name, index));
    }
    frame.solution = read_solution(solve_, index);
  }

 private:
  SolveReader& solve_;
  std::int64_t first_frame_;
  std::span<const View> views_;
};

}  // namespace

SolvedTake::SolvedTake(const std::filesystem::path& solve, Cameras cameras,
                       const JobControl& control)
    : solve_(solve),
      cameras_(std::move(cameras)),
      findings_(solve_.summary().found),
      control_(control) {
  check_views(solve_, cameras_.views);
  const std::optional<LensWarp> warp = solve_.find<LensWarp>(0);
  for (std::size_t view = 0; view < cameras_.views.size(); ++view) {
    cameras_.views[view].lens = warp ? warp->lenses->views[view] : Lens();
    findings_.views[view].name = cameras_.views[view].name;
  }
}

std::int64_t SolvedTake::first_frame_of(const Excerpt& excerpt) const {
  const SolveSummary& summary = solve_.summary();
  const std::int64_t first =
      excerpt.start.frames_at(cameras_.views[summary.reference.view].info.frame_rate);
  if (first >= summary.frames) {
    throw FileError(solve_.name(),
                    fmt::format("`start` lies past the {} frames of this solve", summary.frames));
  }
  return first;
}

Session SolvedTake::session(const Excerpt& excerpt) const {
  const SolveSummary& summary = solve_.summary();
  const std::int64_t skipped = first_frame_of(excerpt);
  const std::int64_t left = summary.frames - skipped;
  SessionOptions options{.excerpt = {{static_cast<double>(summary.first_frame + skipped)},
                                     std::min(left, excerpt.frames.value_or(left))},
                         .rig = {summary.reference},
                         .pairing = summary.pairing};
  std::ranges::transform(findings_.views, std::back_inserter(options.known_syncs),
                         &ViewResult::sync);
  return {cameras_, options, control_};
}

void SolvedTake::run(const Session& session, const Excerpt& excerpt, Stages stages) {
  check_colours(solve_, session.format);
  const std::int64_t skipped = first_frame_of(excerpt);
  stages.insert(stages.begin(), std::make_unique<RecallStage>(solve_, skipped, session.views));
  // The front end runs ahead of the stages, on another thread, so it needs a reader of its own.
  std::optional<SolveReader> balances;
  FrontEnd::Recall recall;
  if (is_measured(session.white_balance)) {
    recall = [&reader = balances.emplace(solve_.name()), skipped](std::int64_t index) {
      return reader.find<FrameBalances>(skipped + index).value_or(FrameBalances{});
    };
  }
  session.run(stages, recall);
}

FrameState SolvedTake::solved_frame(std::int64_t index, const PixelFormat& format, int max_area) {
  if (!playhead_ || format != played_format_) {
    check_colours(solve_, format);
    played_format_ = format;
    playhead_.emplace(
        [this](std::int64_t first) {
          Session rest = session({{static_cast<double>(first)}});
          rest.format = played_format_;
          return rest;
        },
        [this](std::int64_t at) {
          return solve_.find<FrameBalances>(at).value_or(FrameBalances{});
        });
  }
  FrameState frame = playhead_->at(index, max_area);
  RecallStage(solve_, 0, cameras_.views).solve(frame);
  return frame;
}

std::vector<Frame> SolvedTake::render_frame(std::int64_t index, const PixelFormat& format,
                                            const MatchOptions& overrides, int max_area) {
  FrameState frame = solved_frame(index, format, max_area);
  Session footage = playhead_->session();
  footage.look = load_look(overrides.front_end.look);
  return draw_alone(std::move(frame), footage, summary().first_frame, overrides,
                    look_maker_for(footage));
}

MatchResult render_solve(MatchOptions options, const Cameras& cameras, const JobControl& control) {
  SolvedTake take(options.solve.source, cameras, control);
  options.rig.reference = take.summary().reference;
  Session session = take.session(options.excerpt);
  check_depth(options, session.views);
  check_output(options.output, session.views);
  if (!options.solve.parts.empty()) {
    return {take.findings(), join_parts(options.output, session.views, session.timeline,
                                        options.solve.parts, control)};
  }
  OutputWriter writer(options.output, session.views, session.timeline, control);
  session.format = writer.working_format();
  RecentDisparity recent;
  const auto stages_from = [&](std::int64_t first) {
    Stages stages;
    stages.add<NudgeStage>(options.nudges, session, take.summary().first_frame + first);
    add_disparity_stage(stages, options, session.views[session.reference.view].info, recent);
    return stages;
  };
  // The frames just before steady the first ones' disparity, as they do in a render of the whole.
  const std::int64_t first = take.first_frame_of(options.excerpt);
  const std::int64_t early = std::max<std::int64_t>(0, first - RecentDisparity::earlier_frames);
  if (SolveReader solve(options.solve.source);
      first > 0 && draws_from_disparity(read_solution(solve, first), options)) {
    const Excerpt lead_in{{static_cast<double>(early)}, first - early};
    Session before = take.session(lead_in);
    before.format = session.format;
    take.run(before, lead_in, stages_from(early));
  }
  Stages stages = stages_from(first);
  stages.add<ConfirmationObserver>(control);
  stages.add<OutputStage>(writer, drawing(options, session.look_pass()));
  take.run(session, options.excerpt, std::move(stages));
  MatchResult result{take.findings(), writer.finish()};
  if (options.depth.scale != 1) {
    result.parallax.reset();
    for (Shot& shot : result.shots) {
      shot.depth_scale = options.depth.scale;
    }
  }
  return result;
}

}  // namespace stereofuse

#include "studio/previewer.hpp"

#include "calibration/adjust/lut_sheet.hpp"
#include "core/colour/lab.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"
#include "pipeline/jobs/develop/develop.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/jobs/fuse/fuse_plan.hpp"
#include "pipeline/jobs/grade/grade.hpp"
#include "pipeline/jobs/match/frame_solution.hpp"
#include "pipeline/report/pictures.hpp"
#include "stereo/alignment/lens_warp.hpp"
#include "stereo/alignment/pair_warp.hpp"
#include "stereo/depth/disparity_stage.hpp"
#include "stereo/depth/paint_depth.hpp"

namespace stereofuse::studio {
namespace {

Frame recoloured(const Frame& frame, const ColourPass& pass) {
  if (pass.is_identity()) {
    return frame.share();
  }
  Frame changed(frame.size(), frame.format());
  pass.apply(frame, changed);
  return changed;
}

/// Until the analysis is done, nudges move the pair as it was shot.
void add_plain_geometry(FrameSolution& solution, const Session& footage) {
  const ViewInfo& reference = footage.views[footage.reference.view].info;
  if (std::vector<Lens> lenses = lenses_of(footage.views); !lenses.empty()) {
    solution.put(LensWarp::of(std::move(lenses)));
  } else if (footage.views.size() == 2) {
    solution.put(PairWarp{.shape = PictureShape::of(reference.size, reference.pixel_aspect),
                          .fixed_view = footage.reference.view});
  }
}

/// The left eye's parallax on a fixed scale, so that the screen always has the middle colour.
Frame depth_picture(std::span<const Frame> pair) {
  constexpr int area = 480 * 270;
  constexpr double end_of_scale = 0.03;
  const Size size = proxy_size(pair[0].size(), area);
  const PairDisparity maps = find_disparity(pair.first(2), RenderPlan(2), {area, size});
  Frame picture(pair[0].size(), PixelFormat::srgb(8));
  paint_map(maps[0].disparity, {-end_of_scale * size.width, end_of_scale * size.width},
            Palette::colours, picture);
  return picture;
}

/// What a viewer does with the profile in the developed file.
ColourChain screen_from(OutputSpace space, const GammaCurve& curve) {
  if (space == OutputSpace::raw || (space == OutputSpace::srgb && curve == GammaCurve::srgb())) {
    return {};
  }
  return {{[curve, srgb_from_space = space_from_srgb(space).inverse()](Rgb codes) {
    const Rgb light = each_channel(
        clamp_unit(codes), [&](float code) { return static_cast<float>(curve.decode(code)); });
    return srgb_from_linear(clamp_unit(srgb_from_space(light)));
  }}};
}

/// Gives the number of frames.
std::int64_t add_length(Preview& preview, const Session& footage) {
  const std::int64_t frames =
      footage.views[0].info.is_still ? 1 : footage.timeline.frames_expected.value_or(1);
  preview.facts["frames"] = frames;
  preview.facts["rate"] = footage.timeline.frame_rate.value();
  return frames;
}

}  // namespace

Preview Previewer::draw(const PreviewRequest& request) {
  using Draw = Preview (Previewer::*)(const PreviewRequest&);
  static const std::map<std::string_view, Draw> by_job{{"match", &Previewer::draw_match},
                                                       {"grade", &Previewer::draw_grade},
                                                       {"develop", &Previewer::draw_develop},
                                                       {"calibrate", &Previewer::draw_calibrate},
                                                       {"fuse", &Previewer::draw_fuse}};
  const auto found = by_job.find(request.settings.job().name);
  if (found == by_job.end()) {
    throw UsageError(fmt::format("{} has no preview", request.settings.job().name));
  }
  Preview preview;
  with_thread_limit(control_, [&] { preview = (this->*found->second)(request); });
  preview.keep(request.pictures);
  return preview;
}

const ColourPass& Previewer::look_for(const PreviewRequest& request, const std::string& key,
                                      const PixelFormat& format,
                                      const std::function<ColourChain()>& chain) {
  const Fidelity fidelity =
      request.max_area == Playhead::whole ? Fidelity::numerical : Fidelity::draft;
  return look_.get(
      fmt::format("{} {} {}", request.settings.fingerprint(), key, static_cast<int>(fidelity)),
      [&] { return ColourPass(chain(), format, fidelity); });
}

void Previewer::add_graded(Preview& preview, const PreviewRequest& request, const Frame& frame,
                           const ViewInfo& whole, const LookOptions& look,
                           const ColourChain& to_screen) {
  if (request.pictures.contains("slices")) {
    const Frame sheet =
        srgb_frame(draw_lut_sheet(chained(load_look(look)), "The stack", std::nullopt));
    preview.add("slices", sheet, {.size = sheet.size()});
  }
  if (request.pictures.contains("before")) {
    preview.add("before", recoloured(frame, {to_screen, frame.format(), Fidelity::draft}), whole);
  }
  const auto whole_chain = [&] {
    ColourChain chain = load_look(look);
    chain.insert(chain.end(), to_screen.begin(), to_screen.end());
    return chain;
  };
  preview.add("after", recoloured(frame, look_for(request, "", frame.format(), whole_chain)),
              whole);
}

Player& Previewer::source(const std::string& picture, const std::string& key,
                          const InputOptions& input, const FrontEndOptions& front_end) {
  return players_[picture].get(key, [&] {
    return Player(open_for_grading(input, front_end, control_), {}, Player::Shapes::shared,
                  control_);
  });
}

Preview Previewer::draw_match(const PreviewRequest& request) {
  auto options = request.settings.options<MatchOptions>();
  options.output.layout.reset();  // The page lays the eyes out.
  const JobSettings analysed = analysed_part(request.settings);
  Player& player = players_["pair"].get(analysed.fingerprint(), [&] {
    Cameras cameras =
        open_cameras(options.input, analysed.options<MatchOptions>().front_end, control_);
    options.rig.check(static_cast<int>(cameras.views.size()));
    return Player(std::move(cameras),
                  {.sync = {.automatic = false, .offset_frames = options.sync.offset_frames},
                   .rig = options.rig},
                  Player::Shapes::shared, control_);
  });
  Session footage = player.whole();
  const ViewInfo& reference = player.info(footage.reference.view);
  Preview preview;
  preview.describe(footage.views[footage.reference.view]);
  const std::int64_t frames = add_length(preview, footage);

  FrameState frame;
  std::int64_t first_frame = 0;
  if (const std::optional<Analysis> analysis = analyses_.finished(request.settings)) {
    SolvedTake& take = solved_.get(analysis->file, [&] {
      return SolvedTake(options.solve.source.empty() ? analysis->file : options.solve.source,
                        footage, control_);
    });
    const SolveSummary& summary = take.summary();
    frame = take.solved_frame(std::min(request.frame, summary.frames - 1), footage.format,
                              request.max_area);
    first_frame = summary.first_frame;
    footage.views = take.session({}).views;  // With the lenses that were found.
    preview.facts["frames"] = summary.frames;
  } else {
    frame = player.at(std::min(request.frame, frames - 1), request.max_area);
    add_plain_geometry(frame.solution, footage);
  }
  for (const int view : {0, 1}) {
    if (const std::string name = view == 0 ? "left as shot" : "right as shot";
        request.pictures.contains(name)) {
      preview.add(name, frame.frames[view], player.info(view));
    }
  }
  std::string nudges_holding;
  for (const Nudge& nudge : options.nudges) {
    nudges_holding += nudge.holds_at(first_frame + frame.role.index) ? 'y' : 'n';
  }
  const auto make_look = [&](const LookOptions& further) {
    return look_for(request, nudges_holding, footage.format,
                    [&] { return load_look(further, {}, load_look(options.front_end.look)); });
  };
  const std::vector<Frame> drawn =
      draw_alone(std::move(frame), footage, first_frame, options, make_look);
  preview.add("left", drawn[0], reference);
  preview.add("right", drawn[1], reference);
  if (request.pictures.contains("depth")) {
    preview.add("depth", depth_picture(drawn), reference);
  }
  if (request.pictures.contains("anaglyph")) {
    preview.add("anaglyph", report::anaglyph_of(preview.picture("left"), preview.picture("right")),
                reference);
  }
  return preview;
}

Preview Previewer::draw_grade(const PreviewRequest& request) {
  const auto options = request.settings.options<GradeOptions>();
  const JobSettings read =
      analysed_part(request.settings).only([](const Flag& flag) { return flag.name != "start"; });
  // Decoding again is slow, so a given white balance is applied to the frame that is held. That of
  // a RAW file is a part of reading it.
  const FileKind kind = kind_of(options.input.sources[0]);
  const bool is_developed = kind == FileKind::video || kind == FileKind::picture;
  const JobSettings opened =
      is_developed ? read.only([](const Flag& flag) { return flag.name != "wb"; }) : read;
  const Cameras& cameras = graded_.get(opened.fingerprint(), [&] {
    return open_for_grading(options.input, opened.options<GradeOptions>().front_end, control_);
  });
  const WhiteBalance& balance = options.front_end.white_balance;
  const bool is_applied_here =
      is_developed && !is_measured(balance) && !cameras.views[0].info.format.is_hdr();
  Player& player = players_["graded"].get((is_applied_here ? opened : read).fingerprint(), [&] {
    return Player({cameras.views,
                   std::vector<ColourChain>(cameras.views.size()),
                   {},
                   is_applied_here ? WhiteBalance() : balance},
                  {.rig = {.smoothing = options.smoothing}}, Player::Shapes::shared, control_);
  });
  Preview preview;
  preview.describe(cameras.views[0]);
  FrameState frame =
      player.at(std::min(request.frame, add_length(preview, player.whole()) - 1), request.max_area);
  ViewGrader grader(cameras.views[0], is_applied_here ? balance : WhiteBalance(), cameras.chains[0],
                    {}, player.whole().schedule, control_);
  add_graded(preview, request,
             grader.grade(std::move(frame.frames[0]),
                          grader.next_balance(cameras.views[0].info.format.primaries)),
             player.info(0), options.front_end.look);
  return preview;
}

Preview Previewer::draw_develop(const PreviewRequest& request) {
  constexpr int draft_area = 1920 * 1080;
  const auto options = request.settings.options<DevelopOptions>();
  const JobSettings sensor = request.settings.only([](const Flag& flag) {
    return flag.is_operand() || flag.group == "Sensor" || flag.group == "Bare mosaics";
  });
  const RawDraft* draft =
      request.max_area == Playhead::whole ? nullptr : &draft_.get(sensor.fingerprint(), [&] {
        return RawDraft(options.source, options.settings.sensor, draft_area);
      });
  const JobSettings development = request.settings.only([](const Flag& flag) {
    return flag.kind != Flag::Kind::step && flag.role != Flag::Role::output_file;
  });
  const Developed& developed =
      developed_.get(development.fingerprint() + (draft != nullptr ? " draft" : ""), [&] {
        Developed made = draft != nullptr ? draft->develop(options.settings)
                                          : develop_picture(options.source, options.settings);
        FrameRecycler recycler;
        made.picture.first =
            apply_framing(made.picture.first, {.orientation = made.picture.orientation}, recycler);
        return made;
      });
  const Frame& frame = developed.picture.first.frame;
  const ViewInfo whole{.size = draft != nullptr ? draft->full_size() : frame.size(),
                       .format = frame.format(),
                       .is_still = true};
  Preview preview;
  preview.describe({options.source.string(), whole, {}, developed.picture.provenance});
  add_graded(preview, request, frame, whole, options.look,
             screen_from(options.settings.space, developed.curve));
  return preview;
}

Preview Previewer::draw_calibrate(const PreviewRequest& request) {
  InputOptions input = request.settings.options<CalibrateOptions>().input;
  input.sources.resize(std::min<std::size_t>(input.sources.size(), 1));
  const JobSettings read = request.settings.only(
      [](const Flag& flag) { return flag.is_operand() || flag.group == "Input"; });
  Preview preview;
  const auto add = [&](const std::string& name, Player& player) {
    preview.add(name, player.at(0, request.max_area).frames[0], player.info(0));
  };
  add("chart", source("chart", read.fingerprint(), input, {}));
  const std::optional<Analysis> analysis = analyses_.finished(request.settings);
  if (analysis && request.pictures.contains("profiled")) {
    add("profiled", source("profiled", analysis->file, input, {.profiles = {analysis->file}}));
  }
  return preview;
}

Preview Previewer::draw_fuse(const PreviewRequest& request) {
  const JobSettings read =
      analysed_part(request.settings).only([](const Flag& flag) { return flag.name != "method"; });
  const auto options = read.options<FuseOptions>();
  const std::optional<Analysis> analysis = analyses_.finished(request.settings);
  Preview preview;
  if (request.pictures.contains("detail") || request.pictures.contains("colour")) {
    const SensorPairOptions pair = pair_options_of(options);
    const int detail = analysis ? analysis->task->result().at("detail_view").get<int>() : 0;
    const double offset = analysis ? analysis->task->result().at("offset").get<double>() : 0;
    Player& player = players_["sensors"].get(fmt::format("{} {}", read.fingerprint(), offset), [&] {
      return Player(
          open_cameras(pair.input, options.front_end, control_),
          {.sync = {.automatic = false,
                    .offset_frames = offset == 0 ? std::vector<double>() : std::vector{offset}}},
          Player::Shapes::own, control_);
    });
    const FrameState frame = player.at(
        pair.excerpt.start.frames_at(player.whole().timeline.frame_rate), request.max_area);
    preview.add("detail", frame.frames[detail], player.info(detail));
    preview.add("colour", frame.frames[1 - detail], player.info(1 - detail));
  }
  const auto add = [&](const std::string& name, const std::optional<Analysis>& fused) {
    if (fused && request.pictures.contains(name)) {
      Player& player = source(name, fused->file, {.sources = {fused->file}}, {});
      const auto chain = [&] {
        return load_look(request.settings.options<FuseOptions>().front_end.look);
      };
      const FrameState frame = player.at(0, request.max_area);
      preview.add(
          name, recoloured(frame.frames[0], look_for(request, "", frame.frames[0].format(), chain)),
          player.info(0));
    }
  };
  add("fused", analysis);
  if (!request.versus.empty()) {
    add("versus", analyses_.finished(request.settings.with("method", request.versus)));
  }
  return preview;
}

}  // namespace stereofuse::studio

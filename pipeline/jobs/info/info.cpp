#include "pipeline/jobs/info/info.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/fields/flags.hpp"
#include "core/text/phrases.hpp"
#include "core/text/text_table.hpp"
#include "core/text/time_stamp.hpp"

namespace stereofuse {
namespace {

std::string picture_text(const View& view) {
  const ViewInfo& info = view.info;
  std::string text = fmt::format("{}x{}", info.size.width, info.size.height);
  if (info.pixel_aspect != Rational{}) {
    text += fmt::format(" with pixels of {}:{}", info.pixel_aspect.numerator,
                        info.pixel_aspect.denominator);
  }
  return text +
         fmt::format(", {}, {}-bit {}", view.provenance.codec, info.format.depth,
                     info.format.matrix == Matrix::rgb ? "RGB" : name_of(info.format.subsampling));
}

std::string time_text(const View& view) {
  const ViewInfo& info = view.info;
  if (info.is_still) {
    return "a still";
  }
  return fmt::format("{} at {:.5g} fps{}",
                     info.duration ? fmt::format("{:.2f} s", *info.duration) : "no stated length",
                     info.frame_rate.value(),
                     view.files.size() > 1 ? fmt::format(", in {} files", view.files.size()) : "");
}

std::string exposure_text(const CameraRecord& camera) {
  std::vector<std::string> parts;
  if (camera.iso) {
    parts.push_back(fmt::format("ISO {:.0f}", *camera.iso));
  }
  if (const std::optional<double>& seconds = camera.shutter) {
    parts.push_back(*seconds < 0.3 ? fmt::format("1/{:.0f} s", 1 / *seconds)
                                   : fmt::format("{:.3g} s", *seconds));
  }
  if (camera.aperture) {
    parts.push_back(fmt::format("f/{:.2g}", *camera.aperture));
  }
  if (camera.focal_length) {
    parts.push_back(fmt::format("{:.4g} mm", *camera.focal_length));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string track_text(const SideTrack& track, int number) {
  const std::string channels = track.channels > 0 ? counted(track.channels, "channel") : "";
  std::vector<std::string> parts{track.codec, track.layout.empty() ? channels : track.layout,
                                 track.language, track.title};
  std::erase(parts, "");
  return fmt::format("{}: {}", number, fmt::join(parts, ", "));
}

std::string view_text(const View& view) {
  const ViewInfo& info = view.info;
  std::vector<std::pair<std::string, std::string>> facts;
  facts.emplace_back("picture", picture_text(view));
  facts.emplace_back("colour",
                     fmt::format("matrix {}, range {}, transfer {}, primaries {}",
                                 name_of(info.format.matrix), name_of(info.format.range),
                                 name_of(info.format.transfer), name_of(info.format.primaries)));
  if (const auto& display = info.mastering_display) {
    facts.emplace_back("mastered", fmt::format("for {:g} to {:g} cd/m²", display->min_luminance,
                                               display->max_luminance));
  }
  if (const auto& light = info.content_light) {
    facts.emplace_back("light", fmt::format("MaxCLL {}, MaxFALL {}", light->max_content,
                                            light->max_frame_average));
  }
  if (const auto& camera = view.provenance.camera) {
    facts.emplace_back("camera", camera->make + " " + camera->model);
    facts.emplace_back("lens", camera->lens);
    facts.emplace_back("exposure", exposure_text(*camera));
    facts.emplace_back("sensor",
                       fmt::format("{}, black {}, saturation {}",
                                   camera->filters.empty() ? "no mosaic" : camera->filters,
                                   camera->black, camera->white));
  }
  if (const std::optional<Rgb>& light = view.provenance.illuminant) {
    facts.emplace_back("balance", fmt::format("gains {:.3f},1,{:.3f}", 1 / light->r, 1 / light->b));
  }
  if (const std::optional<double>& millimetres = info.rig.baseline) {
    facts.emplace_back("baseline", fmt::format("{:.1f} mm", *millimetres));
  }
  if (const std::optional<double>& degrees = info.rig.field_of_view) {
    facts.emplace_back("angle", fmt::format("{:.1f} degrees across", *degrees));
  }
  if (const ProjectionRecord& sphere = info.projection;
      sphere.kind == ProjectionRecord::Kind::equirectangular) {
    facts.emplace_back("projection", fmt::format("equirectangular, {:.0f} by {:.0f} degrees",
                                                 sphere.degrees_across(), sphere.degrees_down()));
  } else if (sphere.kind != ProjectionRecord::Kind::flat) {
    facts.emplace_back("projection", name_of(sphere.kind));
  }
  facts.emplace_back("time", time_text(view));
  if (!info.is_still && info.audio.empty()) {
    facts.emplace_back("audio", "none");
  }
  for (int number = 0; const SideTrack& track : info.audio) {
    facts.emplace_back("audio", track_text(track, number++));
  }
  for (int number = 0; const SideTrack& track : info.subtitles) {
    facts.emplace_back("subtitles", track_text(track, number++));
  }
  for (const ChapterMark& mark : info.chapter_marks) {
    facts.emplace_back("chapter", time_stamp(std::max(mark.start, 0.0)) + " " + mark.title);
  }
  facts.emplace_back("timecode", info.timecode.value_or(""));
  facts.emplace_back("created", info.creation_time.value_or(""));
  facts.emplace_back("read", fmt::to_string(fmt::join(view.provenance.steps, ", ")));
  facts.emplace_back("guessed", fmt::to_string(fmt::join(view.provenance.guesses, ", ")));
  for (const std::string& note : view.provenance.notes) {
    facts.emplace_back("note", note);
  }
  for (const std::string& warning : view.provenance.warnings) {
    facts.emplace_back("warning", warning);
  }
  return fact_table(facts);
}

}  // namespace

void declare_flags(Flags& flags, InfoOptions& options) {
  options.input.sources.resize(1);
  flags.operand("file", "FILE", options.input.sources[0],
                "A video, a still, a folder of frames or a pattern such as %04d.png");
  declare_reading_flags(flags, options.input);
}

InfoResult describe_file(const InfoOptions& options, const JobControl& /*control*/) {
  InfoResult result;
  for (View& view : probe_views(options.input)) {
    result.views.push_back({std::move(view)});
  }
  return result;
}

std::string answer_of(const InfoResult& result) {
  std::string text;
  for (int number = 0; const View& view : result.views) {
    text += fmt::format("View {}: {}\n{}", number++, view.name, view_text(view));
  }
  return text;
}

}  // namespace stereofuse

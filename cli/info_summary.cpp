#include "cli/info_summary.hpp"

#include <fmt/format.h>

namespace stereofuse::cli {
namespace {

/// The words that the --input flags take, in the order of each enumeration.
struct FormatWords {
  explicit FormatWords(const PixelFormat& format)
      : subsampling(word(format.subsampling, {"4:4:4", "4:2:2", "4:2:0"})),
        matrix(word(format.matrix, {"rgb", "bt601", "bt709", "bt2020"})),
        range(word(format.range, {"limited", "full"})),
        transfer(word(format.transfer, {"bt709", "srgb", "linear", "pq", "hlg"})),
        primaries(word(format.primaries,
                       {"unspecified", "bt709", "bt601-525", "bt601-625", "bt2020", "display-p3"})),
        siting(word(format.siting, {"left", "centre", "top-left"})) {}

  template <typename Enumeration>
  static const char* word(Enumeration value, std::initializer_list<const char*> words) {
    return words.begin()[static_cast<int>(value)];
  }

  const char* subsampling;
  const char* matrix;
  const char* range;
  const char* transfer;
  const char* primaries;
  const char* siting;
};

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json hdr_json(const ViewInfo& info) {
  Json json = Json::object();
  if (const auto& display = info.mastering_display) {
    json["mastering_display"] = {{"primaries", display->rgb_primaries},
                                 {"white_point", display->white_point},
                                 {"min_luminance", display->min_luminance},
                                 {"max_luminance", display->max_luminance}};
  }
  if (const auto& light = info.content_light) {
    json["content_light"] = {{"max_content", light->max_content},
                             {"max_frame_average", light->max_frame_average}};
  }
  return json;
}

Json camera_json(const CameraRecord& camera) {
  return {{"make", camera.make},
          {"model", camera.model},
          {"lens", camera.lens},
          {"iso", or_null(camera.iso)},
          {"shutter", or_null(camera.shutter)},
          {"aperture", or_null(camera.aperture)},
          {"focal_length", or_null(camera.focal_length)},
          {"cfa", camera.filters},
          {"black", camera.black},
          {"saturation", camera.white}};
}

Json view_json(const View& view) {
  const ViewInfo& info = view.info;
  const FormatWords words(info.format);
  Json json{{"name", view.name},
            {"files", std::vector<std::string>(view.files.begin(), view.files.end())},
            {"codec", view.provenance.codec},
            {"width", info.size.width},
            {"height", info.size.height},
            {"pixel_aspect", info.pixel_aspect.value()},
            {"still", info.is_still},
            {"frame_rate", info.is_still ? Json() : Json(info.frame_rate.value())},
            {"duration", or_null(info.duration)},
            {"depth", info.format.depth},
            {"subsampling", words.subsampling},
            {"chroma_siting", words.siting},
            {"matrix", words.matrix},
            {"range", words.range},
            {"transfer", words.transfer},
            {"primaries", words.primaries},
            {"sound", !info.audio.empty()},
            {"timecode", or_null(info.timecode)},
            {"creation_time", or_null(info.creation_time)},
            {"steps", view.provenance.steps},
            {"guesses", view.provenance.guesses},
            {"warnings", view.provenance.warnings}};
  json.update(hdr_json(info));
  if (view.provenance.camera) {
    json["camera"] = camera_json(*view.provenance.camera);
  }
  if (const std::optional<Rgb>& light = view.provenance.illuminant) {
    json["illuminant"] = {light->r, light->g, light->b};
  }
  return json;
}

std::string picture_text(const View& view) {
  const ViewInfo& info = view.info;
  std::string text = fmt::format("{}x{}", info.size.width, info.size.height);
  if (info.pixel_aspect != Rational{}) {
    text += fmt::format(" with pixels of {}:{}", info.pixel_aspect.numerator,
                        info.pixel_aspect.denominator);
  }
  return text + fmt::format(", {}, {}-bit {}", view.provenance.codec, info.format.depth,
                            info.format.matrix == Matrix::rgb
                                ? "RGB"
                                : FormatWords(info.format).subsampling);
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

std::string view_text(const View& view, std::size_t number) {
  const ViewInfo& info = view.info;
  const FormatWords words(info.format);
  std::string text = fmt::format("View {}: {}\n", number, view.name);
  const auto add_line = [&](const char* label, const std::string& value) {
    text += value.empty() ? "" : fmt::format("  {:<10}{}\n", label, value);
  };
  add_line("picture", picture_text(view));
  add_line("colour", fmt::format("matrix {}, range {}, transfer {}, primaries {}", words.matrix,
                                 words.range, words.transfer, words.primaries));
  if (const auto& display = info.mastering_display) {
    add_line("mastered",
             fmt::format("for {:g} to {:g} cd/m²", display->min_luminance, display->max_luminance));
  }
  if (const auto& light = info.content_light) {
    add_line("light",
             fmt::format("MaxCLL {}, MaxFALL {}", light->max_content, light->max_frame_average));
  }
  if (const auto& camera = view.provenance.camera) {
    add_line("camera", camera->make + " " + camera->model);
    add_line("lens", camera->lens);
    add_line("exposure", exposure_text(*camera));
    add_line("sensor", fmt::format("{}, black {}, saturation {}",
                                   camera->filters.empty() ? "no mosaic" : camera->filters,
                                   camera->black, camera->white));
  }
  if (const std::optional<Rgb>& light = view.provenance.illuminant) {
    add_line("balance", fmt::format("gains {:.3f},1,{:.3f}", 1 / light->r, 1 / light->b));
  }
  add_line("time", time_text(view));
  if (!info.is_still) {
    add_line("sound", info.audio.empty() ? "none" : fmt::format("stream {}", info.audio[0].stream));
  }
  add_line("timecode", info.timecode.value_or(""));
  add_line("created", info.creation_time.value_or(""));
  add_line("read", fmt::to_string(fmt::join(view.provenance.steps, ", ")));
  add_line("guessed", fmt::to_string(fmt::join(view.provenance.guesses, ", ")));
  for (const std::string& warning : view.provenance.warnings) {
    add_line("warning", warning);
  }
  return text;
}

}  // namespace

Outcome summarise(const std::vector<View>& views) {
  Outcome outcome;
  for (std::size_t v = 0; v < views.size(); ++v) {
    outcome.json["views"].push_back(view_json(views[v]));
    outcome.answer += view_text(views[v], v);
  }
  return outcome;
}

}  // namespace stereofuse::cli

#include "cli/output_summary.hpp"

#include <fmt/format.h>

#include <vector>

namespace stereofuse::cli {
namespace {

std::vector<std::string> names_of(const WrittenOutput& written) {
  return {written.files.begin(), written.files.end()};
}

}  // namespace

std::string output_text(const WrittenOutput& written) {
  std::string text = written.tone_mapped ? "HDR was tone-mapped to SDR\n" : "";
  text += written.files.empty() ? "Wrote standard output"
                                : fmt::format("Wrote {}", fmt::join(names_of(written), ", "));
  text += fmt::format(": {}x{}", written.size.width, written.size.height);
  if (written.frames > 1) {
    text += fmt::format(", {} frames at {:.5g} fps", written.frames, written.frame_rate.value());
  }
  return text + '\n';
}

Json output_json(const WrittenOutput& written) {
  return {{"files", names_of(written)},
          {"width", written.size.width},
          {"height", written.size.height},
          {"frames", written.frames},
          {"frame_rate", written.frame_rate.value()},
          {"tone_mapped", written.tone_mapped}};
}

Outcome summarise_balanced(const std::optional<Rgb>& light, const WrittenOutput& written) {
  Outcome outcome{.json = {{"illuminant", nullptr}, {"output", output_json(written)}}};
  if (light) {
    outcome.json["illuminant"] = {light->r, light->g, light->b};
    outcome.summary = fmt::format("The light: red {:.3f}, green {:.3f}, blue {:.3f}\n", light->r,
                                  light->g, light->b);
  }
  outcome.summary += output_text(written);
  return outcome;
}

}  // namespace stereofuse::cli

#include "cli/delivery_summary.hpp"

#include <fmt/format.h>

#include <vector>

namespace stereofuse::cli {
namespace {

std::vector<std::string> names_of(const Delivered& delivered) {
  return {delivered.files.begin(), delivered.files.end()};
}

}  // namespace

std::string delivery_text(const Delivered& delivered) {
  std::string text = delivered.tone_mapped ? "HDR was tone-mapped to SDR\n" : "";
  text += delivered.files.empty() ? "Wrote standard output"
                                  : fmt::format("Wrote {}", fmt::join(names_of(delivered), ", "));
  text += fmt::format(": {}x{}", delivered.size.width, delivered.size.height);
  if (delivered.frames > 1) {
    text +=
        fmt::format(", {} frames at {:.5g} fps", delivered.frames, delivered.frame_rate.value());
  }
  return text + '\n';
}

Json delivery_json(const Delivered& delivered) {
  return {{"files", names_of(delivered)},
          {"width", delivered.size.width},
          {"height", delivered.size.height},
          {"frames", delivered.frames},
          {"frame_rate", delivered.frame_rate.value()},
          {"tone_mapped", delivered.tone_mapped}};
}

Outcome summarise_balanced(const std::optional<Rgb>& light, const Delivered& delivered) {
  Outcome outcome{.json = {{"illuminant", nullptr}, {"output", delivery_json(delivered)}}};
  if (light) {
    outcome.json["illuminant"] = {light->r, light->g, light->b};
    outcome.summary = fmt::format("The light: red {:.3f}, green {:.3f}, blue {:.3f}\n", light->r,
                                  light->g, light->b);
  }
  outcome.summary += delivery_text(delivered);
  return outcome;
}

}  // namespace stereofuse::cli

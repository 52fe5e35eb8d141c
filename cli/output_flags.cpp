#include "cli/flag_groups.hpp"

namespace stereofuse::cli {
namespace {

AudioChoice parse_audio_choice(const std::string& text) {
  if (text == "auto" || text == "none") {
    return {text == "auto" ? AudioChoice::Kind::automatic : AudioChoice::Kind::none};
  }
  return {AudioChoice::Kind::view, parse_view(text, "auto, none")};
}

}  // namespace

void declare_output_flags(Flags& flags, OutputOptions& options, Presence name) {
  Flag& output = flags.path("output", options.path,
                            "The file to write: " + known_extensions() +
                                ", numbered stills such as %04d.png, or - for Y4M on a pipe");
  output.letter = 'o';
  output.required = name == Presence::required;
  flags.choice<Target>("target", options.target,
                       {{"none", Target::none},
                        {"tv", Target::tv},
                        {"youtube", Target::youtube},
                        {"master", Target::master}},
                       "Settings for a destination; a flag given beside it wins");
  flags.choice<Codec>("codec", options.codec,
                      {{"h264", Codec::h264},
                       {"hevc", Codec::hevc},
                       {"av1", Codec::av1},
                       {"prores", Codec::prores},
                       {"ffv1", Codec::ffv1}},
                      "The video codec (default: h264)");
  flags.number("crf", "N", options.crf, {0, 63},
               "Quality, lower is better (default: 18 for h264, 20 for hevc, 26 for av1, 2 for "
               "JPEG)");
  flags.value(
      "preset", "NAME", [&options](const std::string& text) { options.preset = text; },
      "The encoder's speed, such as veryfast or slow; 0 to 13 for av1; the profile for prores");
  flags.value(
      "audio", "auto|left|right|N|none",
      [&options](const std::string& text) { options.audio = parse_audio_choice(text); },
      "Whose audio to keep (default: auto, the reference's if it has any)");
}

void apply_common_options(const CommonOptions& common, OutputOptions& options) {
  if (common.json && options.is_pipe()) {
    throw UsageError("--json and -o - cannot share standard output");
  }
  options.overwrite = common.overwrite;
}

void declare_layout_flag(Flags& flags, OutputOptions& options) {
  flags.choice<Layout>("layout", options.layout,
                       {{"sbs", Layout::sbs},
                        {"half-sbs", Layout::half_sbs},
                        {"tab", Layout::tab},
                        {"half-tab", Layout::half_tab},
                        {"rows", Layout::rows},
                        {"anaglyph", Layout::anaglyph},
                        {"grid", Layout::grid},
                        {"streams", Layout::streams},
                        {"separate", Layout::separate}},
                       "How the views are packed (default: sbs, side by side at full width)");
}

}  // namespace stereofuse::cli

#include "pipeline/stream/stream_flags.hpp"
#include <fmt/ranges.h>

namespace stereofuse {

void declare_flags(Flags& flags, SyncOptions& options) {
  const auto take = [&options](const std::string& text) {
    options.automatic = text == "auto";
    options.offset_frames.clear();
    if (text.find_first_of("0123456789") == std::string::npos) {
      parse_choice(text, {"auto", "off"});
      return;
    }
    for (const std::string_view offset : split(text, ',')) {
      options.offset_frames.push_back(parse_number(offset, {-1e7, 1e7}));
    }
  };
  const auto read = [&options] {
    const std::string offsets = fmt::to_string(fmt::join(options.offset_frames, ","));
    return std::vector{options.automatic ? "auto" : offsets.empty() ? "off" : offsets};
  };
  flags.group("Sync", Flag::Phase::analysis);
  flags
      .add({Flag::Kind::single, "sync", "auto|off|OFFSET",
            "Find when each camera started, or say how many frames after the first the second "
            "did; with commas, one for each further view",
            take, read})
      .usual();
  flags.number("sync-range", "SECONDS", options.range, {1, 600},
               "How far apart the cameras may have started, either way (default: 30, and more if "
               "nothing is found)");
}

void declare_flags(Flags& flags, FramePairing& pairing) {
  flags.group("Sync", Flag::Phase::analysis);
  flags.automatic("retime", pairing.retimes,
                  "Interpolate the other views to the reference's instants, where they were "
                  "exposed between its frames");
  flags.choice("gaps", pairing.gaps,
               "Where one camera paused: show the other in both eyes, or cut the stretch");
}

void declare_flags(Flags& flags, Reference& reference) {
  const Syntax<Reference> syntax{
      "left|right|mid|N",
      [](std::string_view text) {
        return text == "mid" ? Reference{.midpoint = true} : Reference{parse_view(text, "mid")};
      },
      [](Reference held) { return held.midpoint ? "mid" : view_word(held.view); }};
  flags.group("Analysis", Flag::Phase::analysis);
  flags
      .value("reference", reference, syntax,
             "The view whose look, size and rate are kept; mid moves a pair halfway")
      .usual();
}

void declare_smoothing_flag(Flags& flags, double& seconds) {
  flags.group("Analysis", Flag::Phase::analysis);
  flags.number("smoothing", "SECONDS", seconds, {0, longest_smoothing},
               "The stretch of footage that one estimate draws on");
}

void declare_ignore_flag(Flags& flags, std::vector<std::filesystem::path>& masks) {
  flags.group("Analysis", Flag::Phase::analysis);
  flags.input(
      "ignore", masks,
      "A picture whose white parts no estimate looks at; give one for all views, or one for each",
      path_syntax("MASK"));
}

}  // namespace stereofuse

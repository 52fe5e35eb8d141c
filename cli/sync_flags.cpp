#include "cli/flag_groups.hpp"

namespace stereofuse::cli {
namespace {

std::vector<double> parse_offsets(const std::string& text) {
  constexpr double furthest = 1e7;
  std::vector<double> offsets;
  if (text.find_first_of("0123456789") == std::string::npos) {
    parse_choice(text, {"auto", "off"});
    return offsets;
  }
  for (const std::string_view offset : split(text, ',')) {
    offsets.push_back(parse_number(offset, {-furthest, furthest}));
  }
  return offsets;
}

}  // namespace

void declare_sync_flags(Flags& flags, SyncOptions& options) {
  flags.value(
      "sync", "auto|off|OFFSET",
      [&options](const std::string& text) {
        options.offset_frames = parse_offsets(text);
        options.automatic = text == "auto";
      },
      "Find when each camera started, or say how many frames after the first the second did; with "
      "commas, one for each further view (default: auto)");
  flags.number("sync-range", "SECONDS", options.range, {1, 600},
               "How far apart the cameras may have started, either way (default: 30)");
}

}  // namespace stereofuse::cli

#include <limits>

#include "cli/flag_groups.hpp"

namespace stereofuse::cli {
namespace {

constexpr int max_frames = std::numeric_limits<int>::max();

Position parse_position(const std::string& text) {
  if (text.find_first_not_of("0123456789") == std::string::npos) {
    return {static_cast<double>(parse_integer(text, {0, max_frames})), Position::Unit::frames};
  }
  return {parse_time(text), Position::Unit::seconds};
}

}  // namespace

void declare_excerpt_flags(Flags& flags, Excerpt& excerpt) {
  flags.value(
      "start", "FRAME|TIME",
      [&excerpt](const std::string& text) { excerpt.start = parse_position(text); },
      "Skip so many frames, or a time such as 2.5s or 1:30");
  flags.integer("frames", excerpt.frames, {1, max_frames}, "Stop after so many frames");
}

}  // namespace stereofuse::cli

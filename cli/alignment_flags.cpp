#include "cli/flag_groups.hpp"

namespace stereofuse::cli {

void declare_alignment_flags(Flags& flags, AlignmentOptions& alignment) {
  flags.choice<bool>("align", alignment.automatic, {{"auto", true}, {"off", false}},
                     "Remove a pair's vertical disparity (default: auto)");
  const auto by_hand = [&](std::string name, std::string value_name, double ManualAlignment::* part,
                           Bounds<double> bounds, std::string help) {
    flags.value(
        std::move(name), std::move(value_name),
        [&alignment, part, bounds](const std::string& text) {
          alignment.manual = alignment.manual.value_or(ManualAlignment{});
          (*alignment.manual).*part = parse_number(text, bounds);
        },
        std::move(help));
  };
  constexpr double furthest_shift = 1e4;
  by_hand("shift", "PIXELS", &ManualAlignment::shift, {-furthest_shift, furthest_shift},
          "Instead of --align auto: move the view that is not the reference down");
  by_hand("roll", "DEGREES", &ManualAlignment::roll,
          {-AlignmentOptions::max_roll, AlignmentOptions::max_roll},
          "Instead of --align auto: turn that view clockwise");
  by_hand("zoom", "FACTOR", &ManualAlignment::zoom,
          {1 / AlignmentOptions::max_zoom, AlignmentOptions::max_zoom},
          "Instead of --align auto: enlarge that view");
  flags.value(
      "convergence", "PERCENT|auto",
      [&alignment](const std::string& text) {
        constexpr double maximum = AlignmentOptions::max_convergence;
        alignment.convergence =
            text == "auto" ? Convergence{.automatic = true}
                           : Convergence{.percent = parse_number(text, {-maximum, maximum})};
      },
      "Move the scene back by this fraction of the width; auto puts the nearest objects at the "
      "screen "
      "(default: 0)");
}

void declare_ignore_flag(Flags& flags, std::vector<std::filesystem::path>& masks) {
  flags
      .value(
          "ignore", "MASK", [&masks](const std::string& text) { masks.emplace_back(text); },
          "A picture whose white parts no estimate looks at; give one for all views, or one for "
          "each")
      .kind = Flag::Kind::repeated;
}

}  // namespace stereofuse::cli

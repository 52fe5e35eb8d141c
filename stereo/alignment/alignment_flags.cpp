#include "core/fields/flags.hpp"
#include "stereo/alignment/alignment_options.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, AlignmentOptions& options) {
  flags.group("Alignment", Flag::Phase::analysis);
  flags.automatic("align", options.automatic, "Remove a pair's vertical disparity").usual();

  flags.group("Alignment", Flag::Phase::trim);
  const auto by_hand = [&](const char* name, const char* unit, double ManualAlignment::* part,
                           Bounds<double> bounds, const char* help) {
    std::optional<ManualAlignment>& manual = options.manual;
    flags.add({Flag::Kind::single, name, unit, help,
               [&manual, part, bounds](const std::string& text) {
                 manual = manual.value_or(ManualAlignment{});
                 *manual.*part = parse_number(text, bounds);
               },
               [&manual, part] {
                 return manual ? std::vector{fmt::to_string(*manual.*part)}
                               : std::vector<std::string>();
               }});
  };
  by_hand("shift", "PIXELS", &ManualAlignment::shift, {-1e4, 1e4},
          "Instead of --align auto: move the view that is not the reference down");
  by_hand("roll", "DEGREES", &ManualAlignment::roll,
          {-AlignmentOptions::max_roll, AlignmentOptions::max_roll},
          "Instead of --align auto: turn that view clockwise");
  by_hand("zoom", "FACTOR", &ManualAlignment::zoom,
          {1 / AlignmentOptions::max_zoom, AlignmentOptions::max_zoom},
          "Instead of --align auto: enlarge that view");

  const Syntax<Convergence> convergence{
      "PERCENT|auto",
      [](std::string_view text) {
        constexpr double maximum = AlignmentOptions::max_convergence;
        return text == "auto" ? Convergence{.automatic = true}
                              : Convergence{parse_number(text, {-maximum, maximum})};
      },
      [](Convergence held) { return held.automatic ? "auto" : fmt::to_string(held.percent); }};
  flags
      .value("convergence", options.convergence, convergence,
             "Move the scene back by this fraction of the width; auto puts the nearest objects at "
             "the screen")
      .usual();
}

}  // namespace stereofuse

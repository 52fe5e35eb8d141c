
#include "core/fields/flags.hpp"
#include "stereo/defects/defect_limits.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, DefectLimits& limits) {
  constexpr Bounds<double> any{0, 1000};
  flags.group("Limits", Flag::Phase::analysis);
  flags.number("max-colour", "DE", limits.colour, any, "The most CIEDE2000 between the eyes");
  flags.number("max-local", "DE", limits.local, any,
               "The most CIEDE2000 of any face-sized region (default: 2.5 times --max-colour)");
  flags.number("warn-local", "DE", limits.warn_local, any,
               "Warn of a region that differs by more than this (default: --max-colour)");
  flags.number("max-vertical", "PERCENT", limits.vertical, any,
               "The most vertical disparity, of the height");
  flags.number("max-sharpness", "PIXELS", limits.sharpness, any,
               "The most blur of one eye against the other");
  flags.number("max-offset", "FRAMES", limits.offset, any,
               "The most that the eyes may be out of step");
  flags.number("max-swapped", "ERRORS", limits.swapped, any,
               "The standard errors that tell the order of the eyes");
  flags.number("min-separation", "PERCENT", limits.mono, any,
               "Eyes that differ by less of the width are one picture");
  flags.number("min-overlap", "PERCENT", limits.overlap, any,
               "Eyes that have less of the picture in common cannot be compared");
  flags.number("max-flicker", "DE", limits.flicker, any,
               "The most CIEDE2000 by which the eyes' difference may jump");
  flags.number("max-window", "PERCENT", limits.window, any,
               "How far in front of the screen the frame may cut an object, of the width");

  flags.value("warn-parallax", limits.comfort, budget_syntax(),
              "Without a budget, beyond which is a defect, warn beyond this parallax");
  declare_flags(flags, limits.budget);
}

}  // namespace stereofuse

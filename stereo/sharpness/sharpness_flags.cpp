#include "core/fields/flags.hpp"
#include "stereo/sharpness/sharpness_options.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, SharpnessOptions& options) {
  flags.group("Sharpness", Flag::Phase::analysis);
  flags.automatic("sharpness", options.automatic, "Bring the softer eye toward the sharper")
      .usual();
  flags.number("sharpness-limit", "PIXELS", options.limit, {0.1, 8},
               "The most blur that --sharpness undoes, as a Gaussian's sigma");
}

}  // namespace stereofuse

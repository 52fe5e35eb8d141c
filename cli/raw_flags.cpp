#include "cli/flag_groups.hpp"

namespace stereofuse::cli {

void declare_raw_flags(Flags& flags, RawOptions& options) {
  using enum DemosaicMethod;
  flags.choice<DemosaicMethod>(
      "demosaic", options.demosaic,
      {{"auto", residual},
       {"residual", residual},
       {"bilinear", bilinear},
       {"malvar", malvar},
       {"vng", vng},
       {"ppg", ppg},
       {"ahd", ahd},
       {"adaptive", adaptive},
       {"half", half}},
      "How a RAW mosaic's missing colours are filled in (default: residual)");
  flags.choice<Highlights>("highlights", options.highlights,
                           {{"clip", Highlights::clip},
                            {"keep", Highlights::keep},
                            {"blend", Highlights::blend},
                            {"rebuild", Highlights::rebuild}},
                           "What becomes of a RAW file's clipped light; all but clip darken the "
                           "picture (default: clip)");
  flags.toggle("denoise-chroma", options.denoise_chroma,
               "Take a median of a RAW file's colour, leaving its lightness alone");
}

}  // namespace stereofuse::cli

#include "cli/flag_groups.hpp"

namespace stereofuse::cli {

void declare_input_flags(Flags& flags, InputOptions& options) {
  flags.operands("views", "VIEW", options.sources,
                 "A video, a still, a folder of frames or a pattern such as %04d.png; the left eye "
                 "first");
}

}  // namespace stereofuse::cli

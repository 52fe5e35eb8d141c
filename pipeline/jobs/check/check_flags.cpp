#include "pipeline/jobs/check/check.hpp"
#include "pipeline/stream/stream_flags.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, CheckOptions& options) {
  declare_flags(flags, options.input);
  declare_flags(flags, options.excerpt);
  declare_flags(flags, options.report);
  flags.output("csv", options.csv, "Write the figures of every frame to this file").usual();
  declare_flags(flags, options.limits);
  declare_camera_flags(flags, options.front_end);
  declare_flags(flags, options.sync);
  declare_ignore_flag(flags, options.exclusion_masks);
  flags.number("interval", "SECONDS", options.interval, {0, 60},
               "How often a frame is examined closely; 0 for all");
}

}  // namespace stereofuse

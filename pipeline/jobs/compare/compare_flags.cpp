#include "core/image/geometry_syntax.hpp"
#include "pipeline/jobs/compare/compare.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, CompareOptions& options) {
  auto& sources = options.pair.input.sources;
  sources.resize(2);
  flags.operand("reference", "A", sources[0], "The reference picture or video");
  flags.operand("other", "B", sources[1], "The one to measure against it");
  flags.value("region", options.region, rect_syntax(), "Measure only this part of A").usual();
  flags.toggle("register", options.registers, "Warp B onto A first, and measure what both cover")
      .usual();
  flags.group("Output");
  flags
      .output("heat-map", options.heat_map,
              "Draw each pixel's CIEDE2000 into this picture; white is 10")
      .usual();
  flags.output("csv", options.csv, "Write the table to this file").usual();
  declare_flags(flags, options.pair);
}

}  // namespace stereofuse

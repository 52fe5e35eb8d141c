#include "core/fields/flags.hpp"
#include "stereo/colour/colour_options.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, ColourOptions& options) {
  flags.group("Colour match", Flag::Phase::analysis);
  flags.choice("method", options.method, "How colours are matched").usual();
  flags.number("clusters", "N", options.clusters, {1, 64}, "Clusters for --method kmeans");
}

}  // namespace stereofuse

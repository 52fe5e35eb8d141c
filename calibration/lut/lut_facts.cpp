#include "calibration/lut/lut_facts.hpp"

#include <algorithm>

namespace stereofuse {

LutFacts facts_of(const ColourMap& map) {
  LutFacts facts{.black = map({}), .mid_grey = map(Rgb::grey(0.5F)), .white = map(Rgb::grey(1))};
  facts.outputs = {facts.black, facts.black};
  const Lut3d lattice(map.lattice > 0 ? map.lattice : 65);
  for (const Rgb& colour : lattice.red_fastest_nodes()) {
    const Rgb result = map(colour);
    for (int c = 0; c < 3; ++c) {
      facts.outputs.low[c] = std::min(facts.outputs.low[c], result[c]);
      facts.outputs.high[c] = std::max(facts.outputs.high[c], result[c]);
    }
    facts.largest_change =
        std::max({facts.largest_change, (result - colour).max(), (colour - result).max()});
  }
  constexpr float rounding = 1e-5F;
  Rgb darker = facts.black;
  for (int code = 1; code <= 255; ++code) {
    const Rgb lighter = map(Rgb::grey(static_cast<float>(code) / 255));
    facts.greys_rise = facts.greys_rise && (lighter - darker).min() > -rounding;
    darker = lighter;
  }
  return facts;
}

}  // namespace stereofuse

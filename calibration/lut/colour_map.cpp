#include "calibration/lut/colour_map.hpp"

#include <utility>

namespace stereofuse {

ColourMap chained(std::vector<ColourMap> maps) {
  if (maps.size() == 1) {
    return std::move(maps.front());
  }
  return {[maps = std::move(maps)](Rgb colour) {
    for (const ColourMap& map : maps) {
      colour = map(colour);
    }
    return colour;
  }};
}

}  // namespace stereofuse

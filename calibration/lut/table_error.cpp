#include "calibration/lut/table_error.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

namespace stereofuse {

constexpr int evenly_spread_probes = 12000;

float distance(Rgb a, Rgb b) {
  return std::max((a - b).max(), (b - a).max());
}

std::vector<Rgb> probe_colours() {
  constexpr int greys = 1021;
  // Powers of the root of x^4 = x + 1, whose multiples fill a cube most evenly.
  constexpr Rgb step{0.8191725F, 0.6710436F, 0.5497005F};
  std::vector<Rgb> colours(2 * evenly_spread_probes);
  Rgb colour;
  for (int i = 0; i < evenly_spread_probes; ++i) {
    colour = each_channel(colour + step, [](float value) { return value - std::floor(value); });
    colours[i] = colour;
    colours[evenly_spread_probes + i] = colour * colour * colour.max();
  }
  for (int i = 0; i < greys; ++i) {
    colours.push_back(Rgb::grey(static_cast<float>(i) / (greys - 1)));
  }
  return colours;
}

std::string summary_of(const WrittenTable& table) {
  return fmt::format("Wrote {}: {} points, off by {:.2f} of 255 on average and {:.2f} at most\n",
                     table.file.string(), table.size, table.error.mean, table.error.largest);
}

TableError error_of(const ColourMap& table, const ColourMap& exact) {
  TableError error;
  for (int index = 0; const Rgb& colour : probe_colours()) {
    const double codes = 255.0 * distance(clamp_unit(table(colour)), clamp_unit(exact(colour)));
    error.mean += index++ < evenly_spread_probes ? codes / evenly_spread_probes : 0;
    error.largest = std::max(error.largest, codes);
  }
  return error;
}

}  // namespace stereofuse

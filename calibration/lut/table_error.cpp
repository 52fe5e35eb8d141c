#include "calibration/lut/table_error.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

namespace stereofuse {

float distance(Rgb a, Rgb b) {
  return std::max((a - b).max(), (b - a).max());
}

std::vector<Rgb> probe_colours() {
  constexpr int spread = 32768;
  constexpr int greys = 256;
  std::vector<Rgb> colours;
  colours.reserve(spread + greys);
  // Steps of irrational length never repeat.
  for (int i = 0; i < spread; ++i) {
    colours.push_back(each_channel({2, 3, 5}, [&](double prime) {
      return static_cast<float>(std::fmod(i * std::sqrt(prime), 1.0));
    }));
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
  const std::vector<Rgb> colours = probe_colours();
  TableError error;
  for (const Rgb& colour : colours) {
    const double codes = 255.0 * distance(clamp_unit(table(colour)), clamp_unit(exact(colour)));
    error.mean += codes / static_cast<double>(colours.size());
    error.largest = std::max(error.largest, codes);
  }
  return error;
}

}  // namespace stereofuse

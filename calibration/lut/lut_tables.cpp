#include "calibration/lut/lut_tables.hpp"

#include <memory>

namespace stereofuse {
namespace {

/// A position between two of a row of nodes.
struct Between {
  int first = 0;
  float fraction = 0;
};

Between locate(float position, int nodes) {
  const float scaled = clamp_unit(position) * static_cast<float>(nodes - 1);
  const int first = std::min(static_cast<int>(scaled), nodes - 2);
  return {first, scaled - static_cast<float>(first)};
}

Rgb through_curves(std::span<const Rgb> curves, Rgb colour) {
  for (int c = 0; c < 3; ++c) {
    const auto [first, fraction] = locate(colour[c], static_cast<int>(curves.size()));
    colour[c] = mix(curves[first], curves[first + 1], fraction)[c];
  }
  return colour;
}

Rgb trilinear(const Lut3d& lut, Rgb colour) {
  const int size = lut.size();
  const Between r = locate(colour.r, size);
  const Between g = locate(colour.g, size);
  const Between b = locate(colour.b, size);
  const std::span<const Rgb> nodes = lut.red_fastest_nodes();
  const auto along_red = [&](int at) { return mix(nodes[at], nodes[at + 1], r.fraction); };
  const auto along_green = [&](int at) {
    return mix(along_red(at), along_red(at + size), g.fraction);
  };
  const int corner = (b.first * size + g.first) * size + r.first;
  return mix(along_green(corner), along_green(corner + size * size), b.fraction);
}

}  // namespace

ColourMap colour_map(LutTables tables, Interpolation interpolation) {
  const int lattice = tables.cube && tables.curves.empty() && tables.cube_domain == Domain()
                          ? tables.cube->size()
                          : 0;
  // Shared, since a map is copied freely and a table may take many megabytes.
  const auto shared = std::make_shared<const LutTables>(std::move(tables));
  return {[shared, interpolation](Rgb colour) {
            const LutTables& held = *shared;
            if (!held.curves.empty()) {
              colour = through_curves(held.curves, held.curves_domain.normalise(colour));
            }
            if (!held.cube) {
              return colour;
            }
            const Rgb position = held.cube_domain.normalise(colour);
            return interpolation == Interpolation::trilinear ? trilinear(*held.cube, position)
                                                             : (*held.cube)(position);
          },
          lattice};
}

}  // namespace stereofuse

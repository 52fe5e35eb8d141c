#pragma once

#include <functional>
#include <vector>

#include "core/colour/rgb.hpp"
#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// How a 3D table is read between its nodes.
/// `automatic` is what a file names, and else tetrahedral.
enum class Interpolation { tetrahedral, trilinear, automatic };

constexpr auto enum_names(Interpolation /*unused*/) {
  using enum Interpolation;
  return std::to_array<EnumName<Interpolation>>(
      {{automatic, "auto"}, {tetrahedral, "tetrahedral"}, {trilinear, "trilinear"}});
}

/// Takes and gives R'G'B', which may lie outside the unit cube. Safe to call from many threads.
struct ColourMap {
  std::function<Rgb(Rgb)> function;
  /// Where the map is one 3D table over the unit cube, its size; else 0. Sampling on a lattice that
  /// holds these nodes loses least.
  int lattice = 0;

  Rgb operator()(Rgb colour) const { return function(colour); }
};

/// The maps one after another, with nothing clipped between them. No maps give the identity.
ColourMap chained(std::vector<ColourMap> maps);

}  // namespace stereofuse

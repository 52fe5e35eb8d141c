#include "calibration/adjust/node_value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace stereofuse {
namespace {

/// The fraction that interpolation gives a node in a colour so many cells away.
float node_fraction(Rgb cells, Interpolation interpolation) {
  if (interpolation == Interpolation::trilinear) {
    const Rgb along = each_channel(cells, [](float d) { return clamp_unit(1 - std::abs(d)); });
    return along.r * along.g * along.b;
  }
  return clamp_unit(1 - std::max(cells.max(), 0.F) + std::min(cells.min(), 0.F));
}

}  // namespace

ColourMap with_node_set(std::vector<ColourMap> steps, const NodeValue& node,
                        Interpolation interpolation) {
  const int own_size = steps.empty() ? 0 : steps.front().lattice;
  const int size = node.lattice.value_or(own_size > 0 ? own_size : usual_lut_size);
  if (size < 2 || std::ranges::min(node.index) < 0 || std::ranges::max(node.index) >= size) {
    throw UsageError(fmt::format("a table of {} points has no node {}; they count from 0 to {}",
                                 size, fmt::join(node.index, ","), size - 1));
  }
  const bool stays_a_table = steps.empty() || (steps.size() == 1 && own_size == size);
  const auto last = static_cast<float>(size - 1);
  const Rgb index{static_cast<float>(node.index[0]), static_cast<float>(node.index[1]),
                  static_cast<float>(node.index[2])};
  ColourMap before = chained(std::move(steps));
  const Rgb change = node.value - before(index / Rgb::grey(last));
  return {[=, before = std::move(before)](Rgb colour) {
            return before(colour) +
                   change * node_fraction(clamp_unit(colour) * last - index, interpolation);
          },
          stays_a_table ? size : 0};
}

}  // namespace stereofuse

#pragma once

#include <vector>

#include "calibration/adjust/adjustment.hpp"

namespace stereofuse {

constexpr int usual_lut_size = 33;

/// `steps` in a row, changed so that they give the node's value for the input at that node. Throws
/// a `UsageError` for a node that the lattice does not have.
ColourMap with_node_set(std::vector<ColourMap> steps, const NodeValue& node,
                        Interpolation interpolation);

}  // namespace stereofuse

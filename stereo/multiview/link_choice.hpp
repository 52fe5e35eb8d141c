#pragma once

#include <vector>

#include "stereo/multiview/overlap.hpp"

namespace stereofuse {

/// The links to match colour over, at most two for each view: the best that join every view they
/// can to `reference`, then dense ones that shorten the way to it or close a loop.
ViewGraph choose_links(std::vector<Overlap> overlaps, int view_count, int reference);

}  // namespace stereofuse

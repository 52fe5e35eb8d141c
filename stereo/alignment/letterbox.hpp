#pragma once

#include "stereo/render/render_plan.hpp"

namespace stereofuse {

/// The part of a pair's pictures that lies within black bars which both have, on opposite sides.
ActiveArea find_active_area(const Frame& first, const Frame& second);

}  // namespace stereofuse

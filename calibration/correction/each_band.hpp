#pragma once

#include <functional>

#include "core/image/frame.hpp"

namespace stereofuse {

/// Calls `work(first, end)` side by side for bands of chroma rows that cover the frames, which must
/// agree in size, depth and subsampling.
void for_each_band(const Frame& source, const Frame& target,
                   const std::function<void(int, int)>& work);

}  // namespace stereofuse

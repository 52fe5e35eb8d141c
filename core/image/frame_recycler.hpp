#pragma once

#include <vector>

#include "core/image/frame.hpp"
#include "core/image/frame_pool.hpp"

namespace stereofuse {

/// Pools for a stage that learns the shapes of its frames only as they come. For one thread at a
/// time.
class FrameRecycler {
 public:
  [[nodiscard]] Frame take(Size size, const PixelFormat& format);

 private:
  struct Entry {
    Size size;
    PixelFormat format;
    FramePool pool;
  };
  std::vector<Entry> entries_;
};

}  // namespace stereofuse

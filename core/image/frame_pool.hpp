#pragma once

#include <memory>

#include "core/image/frame.hpp"

namespace stereofuse {

/// Frames of one shape whose memory is used again once their last handle is gone, which spares the
/// page faults of a fresh allocation. Frames may outlive the pool.
class FramePool {
 public:
  FramePool(Size size, const PixelFormat& format);

  /// A frame that is black wherever no earlier taker drew. Safe to call from many threads.
  [[nodiscard]] Frame take() const;

 private:
  struct Shelf;
  Size size_;
  PixelFormat format_;
  std::shared_ptr<Shelf> shelf_;
};

}  // namespace stereofuse

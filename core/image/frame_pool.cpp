#include "core/image/frame_pool.hpp"

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

#include "core/image/sample_coding.hpp"

namespace stereofuse {
namespace {

Frame black_frame(Size size, const PixelFormat& format) {
  Frame frame(size, format);
  for (int p = 0; p < 3; ++p) {
    const auto [width, height] = frame.plane_size(p);
    const float code = SampleCoding(format).black[p];
    for (int y = 0; y < height; ++y) {
      if (format.depth > 8) {
        std::fill_n(frame.plane(p).row<std::uint16_t>(y), width, static_cast<std::uint16_t>(code));
      } else {
        std::fill_n(frame.plane(p).row<std::uint8_t>(y), width, static_cast<std::uint8_t>(code));
      }
    }
  }
  return frame;
}

}  // namespace

struct FramePool::Shelf {
  std::mutex mutex;
  std::vector<std::unique_ptr<Frame>> idle;
};

FramePool::FramePool(Size size, const PixelFormat& format)
    : size_(size), format_(format), shelf_(std::make_shared<Shelf>()) {}

Frame FramePool::take() const {
  std::unique_ptr<Frame> frame;
  {
    const std::scoped_lock lock(shelf_->mutex);
    if (!shelf_->idle.empty()) {
      frame = std::move(shelf_->idle.back());
      shelf_->idle.pop_back();
    }
  }
  if (!frame) {
    frame = std::make_unique<Frame>(black_frame(size_, format_));
  }
  const std::array planes{frame->plane(0), frame->plane(1), frame->plane(2)};
  const auto put_back = [shelf = shelf_](Frame* returned) {
    const std::scoped_lock lock(shelf->mutex);
    shelf->idle.emplace_back(returned);
  };
  return {size_, format_, planes, std::shared_ptr<Frame>(frame.release(), put_back)};
}

}  // namespace stereofuse

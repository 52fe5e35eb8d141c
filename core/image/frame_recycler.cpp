#include "core/image/frame_recycler.hpp"

namespace stereofuse {

Frame FrameRecycler::take(Size size, const PixelFormat& format) {
  constexpr std::size_t shapes_kept = 6;
  for (const Entry& entry : entries_) {
    if (entry.size == size && entry.format == format) {
      return entry.pool.take();
    }
  }
  if (entries_.size() == shapes_kept) {
    entries_.erase(entries_.begin());
  }
  entries_.push_back({size, format, FramePool(size, format)});
  return entries_.back().pool.take();
}

}  // namespace stereofuse

#include "core/image/frame.hpp"

#include <cstring>
#include <new>
#include <span>
#include <stdexcept>
#include <utility>

#include "core/image/huge_pages.hpp"

namespace stereofuse {
namespace {

constexpr std::ptrdiff_t row_alignment = 64;

std::ptrdiff_t row_bytes(Size size, const PixelFormat& format, int plane) {
  return std::ptrdiff_t{format.plane_size(size, plane).width} * format.bytes_per_sample();
}

}  // namespace

Frame::Frame(Size size, const PixelFormat& format) : size_(size), format_(format) {
  if (size.width <= 0 || size.height <= 0) {
    throw std::invalid_argument("a frame needs a positive size");
  }
  std::array<std::ptrdiff_t, 4> starts{};
  for (int p = 0; p < 3; ++p) {
    planes_[p].stride =
        (row_bytes(size, format, p) + row_alignment - 1) / row_alignment * row_alignment;
    starts[p + 1] = starts[p] + planes_[p].stride * plane_size(p).height;
  }
  // Encoders' vector code may read a little past the last row.
  constexpr std::align_val_t alignment{row_alignment};
  owner_.reset(::operator new(starts[3] + row_alignment, alignment),
               [](void* block) { ::operator delete(block, alignment); });
  const std::span memory(static_cast<std::byte*>(owner_.get()), starts[3]);
  prefer_huge_pages(memory);
  for (int p = 0; p < 3; ++p) {
    planes_[p].data = memory.data() + starts[p];
  }
}

Frame::Frame(Size size, const PixelFormat& format, const std::array<Plane, 3>& planes,
             std::shared_ptr<void> owner)
    : size_(size), format_(format), planes_(planes), owner_(std::move(owner)) {}

Frame Frame::window(const Rect& part) const {
  const Size chroma = format_.block(1);
  if (part.x < 0 || part.y < 0 || part.width <= 0 || part.height <= 0 ||
      part.x + part.width > size_.width || part.y + part.height > size_.height ||
      part.x % chroma.width != 0 || part.y % chroma.height != 0) {
    throw std::invalid_argument("a window must lie inside its frame and start on a chroma sample");
  }
  std::array<Plane, 3> planes = planes_;
  for (int p = 0; p < 3; ++p) {
    const Size block = format_.block(p);
    planes[p].data += part.y / block.height * planes[p].stride +
                      std::ptrdiff_t{part.x / block.width} * format_.bytes_per_sample();
  }
  return {part.size(), format_, planes, owner_};
}

std::size_t frame_bytes(Size size, const PixelFormat& format) {
  return (size.area() + 2 * format.plane_size(size, 1).area()) * format.bytes_per_sample();
}

void copy_samples(const Frame& source, const Frame& target) {
  if (source.size() != target.size() || source.format().depth != target.format().depth ||
      source.format().subsampling != target.format().subsampling) {
    throw std::invalid_argument("samples are copied only between frames of one shape");
  }
  for (int p = 0; p < 3; ++p) {
    const std::ptrdiff_t bytes = row_bytes(source.size(), source.format(), p);
    for (int y = 0; y < source.plane_size(p).height; ++y) {
      std::memcpy(target.plane(p).row<std::byte>(y), source.plane(p).row<std::byte>(y), bytes);
    }
  }
}

}  // namespace stereofuse

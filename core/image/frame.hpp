#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "core/image/geometry.hpp"
#include "core/image/pixel_format.hpp"

namespace stereofuse {

/// A non-owning view of one plane's rows.
struct Plane {
  std::byte* data = nullptr;
  std::ptrdiff_t stride = 0;  ///< Bytes from one row to the next.

  template <typename Sample>
  [[nodiscard]] Sample* row(int y) const {
    return reinterpret_cast<Sample*>(data + y * stride);
  }
};

/// Three planes of integer samples. Move-only, so that every copy and every sharing shows.
/// A const frame keeps its shape, not its samples: decoded frames are read-only by agreement.
class Frame {
 public:
  Frame() = default;
  /// Allocates samples, uninitialised, with every row aligned to 64 bytes.
  Frame(Size size, const PixelFormat& format);
  /// Adopts planes that stay valid for as long as `owner` lives.
  Frame(Size size, const PixelFormat& format, const std::array<Plane, 3>& planes,
        std::shared_ptr<void> owner);

  Frame(Frame&&) = default;
  Frame& operator=(Frame&&) = default;
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;
  ~Frame() = default;

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] const PixelFormat& format() const { return format_; }
  [[nodiscard]] const Plane& plane(int index) const { return planes_[index]; }
  [[nodiscard]] Size plane_size(int index) const { return format_.plane_size(size_, index); }
  [[nodiscard]] const std::shared_ptr<void>& owner() const { return owner_; }

  /// Another handle on the same samples.
  [[nodiscard]] Frame share() const { return {size_, format_, planes_, owner_}; }
  /// A handle on a part of the same samples. Its corner must lie on a chroma sample.
  [[nodiscard]] Frame window(const Rect& part) const;

 private:
  Size size_;
  PixelFormat format_;
  std::array<Plane, 3> planes_{};
  std::shared_ptr<void> owner_;
};

/// The bytes that a frame's samples take, without padding.
std::size_t frame_bytes(Size size, const PixelFormat& format);

/// Copies between frames of one size, depth and subsampling.
void copy_samples(const Frame& source, const Frame& target);

}  // namespace stereofuse

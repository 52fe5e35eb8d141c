#pragma once

#include <span>

#include "core/image/frame.hpp"

namespace stereofuse {

/// Something that a video's frames are written to, in order.
class PictureSink {
 public:
  virtual ~PictureSink() = default;

  /// Takes one moment: a picture for each of the file's streams. It may keep handles on them.
  virtual void write(std::span<const Frame> pictures) = 0;
  /// Writes what is still held back.
  virtual void finish() {}
};

}  // namespace stereofuse

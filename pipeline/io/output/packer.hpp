#pragma once

#include <optional>

#include "core/image/frame_pool.hpp"
#include "pipeline/io/output/canvas.hpp"
#include "pipeline/io/output/picture_plan.hpp"

namespace stereofuse {

/// Hands out canvases, and turns those that are drawn into finished pictures.
class Packer {
 public:
  explicit Packer(PicturePlan plan);

  [[nodiscard]] const PicturePlan& plan() const { return plan_; }
  /// Safe to call from many threads.
  [[nodiscard]] Canvas new_canvas() const;
  /// Brings the viewports into the pictures, where they are not windows on them already.
  void pack(const Canvas& canvas) const;

 private:
  PicturePlan plan_;
  FramePool pictures_;
  std::optional<FramePool> loose_viewports_;  ///< Where the views cannot be drawn in the pictures.
};

}  // namespace stereofuse

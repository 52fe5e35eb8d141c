#pragma once

#include <filesystem>
#include <memory>

#include "core/image/frame.hpp"
#include "core/image/frame_recycler.hpp"
#include "video/ffmpeg/handles.hpp"

struct SwsContext;

namespace stereofuse {

/// Brings decoded pictures of any layout into a `Frame`'s three planes without changing what their
/// samples mean. Alpha is dropped, and grey gains neutral chroma.
class PlanarLayout {
 public:
  /// Takes all but depth and subsampling from `colour`. A planar picture is adopted, not copied.
  Frame adopt(ffmpeg::FrameHandle picture, PixelFormat colour, const std::filesystem::path& file);

 private:
  using Scaler = std::unique_ptr<SwsContext, void (*)(SwsContext*)>;

  /// One call of swscale, set up again when the pictures change.
  class Repacker {
   public:
    Repacker();
    void run(const AVFrame& from, const AVFrame& to, const std::filesystem::path& file);

   private:
    Scaler scaler_;
    std::array<int, 3> set_up_for_{};
  };

  Frame repacked(const AVFrame& picture, const PixelFormat& format, AVPixelFormat layout,
                 const std::filesystem::path& file);
  Frame with_neutral_chroma(const Frame& grey);

  Repacker from_palette_;
  Repacker to_planes_;
  FrameRecycler recycler_;
  Frame neutral_;
};

}  // namespace stereofuse

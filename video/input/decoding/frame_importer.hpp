#pragma once

#include <filesystem>
#include <optional>

#include "video/input/decoding/colour_tags.hpp"
#include "video/input/decoding/icc_transform.hpp"
#include "video/input/decoding/planar_layout.hpp"

namespace stereofuse {

/// Nothing for a pixel aspect that is not stated, or is absurd.
std::optional<Rational> believable_aspect(AVRational stated);

/// Turns the pictures of one track, as FFmpeg decodes them, into frames of a known format.
class FrameImporter {
 public:
  FrameImporter(PictureKind kind, const ColourOverrides& overrides)
      : kind_(kind), overrides_(overrides) {}

  TimedFrame import(ffmpeg::FrameHandle picture, double time, const std::filesystem::path& file);

  /// How the latest picture was read.
  [[nodiscard]] const Provenance& provenance() const { return provenance_; }

 private:
  bool needs_profile(const AVFrame& picture);

  /// The fields of a picture that its colour follows from.
  using Tags = std::array<int, 6>;

  PictureKind kind_;
  ColourOverrides overrides_;
  std::optional<Tags> tags_;
  PixelFormat colour_;
  Provenance provenance_;
  PlanarLayout layout_;
  std::optional<IccTransform> profile_;
};

}  // namespace stereofuse

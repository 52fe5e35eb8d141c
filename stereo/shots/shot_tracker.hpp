#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/ignore_mask.hpp"
#include "core/image.hpp"
#include "core/proxy.hpp"

namespace stereofuse {

/// What a frame is to the analysis.
struct FrameRole {
  std::int64_t index = 0;
  bool starts_shot = false;
  bool is_blank = false;  ///< Black or featureless, so that its gains cannot be measured.
  bool is_key = false;    ///< To be examined closely.
};

/// Finds cuts and blank frames, and picks the key frames of each shot.
///
/// A cut is a sudden loss of likeness in most views at once. Likeness ignores brightness and allows
/// for a pan, so a fade, a flash or a jump in exposure is no cut.
class ShotTracker {
 public:
  /// A still is a key frame however plain it is, having no other frame to wait for.
  ShotTracker(int key_interval, std::vector<IgnoreMask> ignored, bool is_still = false)
      : key_interval_(key_interval), ignored_(std::move(ignored)), is_still_(is_still) {}

  /// Takes the frames in order, as a thumbnail of each view.
  FrameRole next(std::span<const Proxy> thumbnails);

 private:
  int key_interval_;
  std::vector<IgnoreMask> ignored_;  ///< For each view.
  bool is_still_;
  int frames_to_key_ = 0;
  std::int64_t next_index_ = 0;
  float last_change_ = 0;
  float key_contrast_ = 0;                   ///< Of the last key frame.
  std::vector<Image<float>> last_outlines_;  ///< Of the last frame that was not blank.
};

}  // namespace stereofuse

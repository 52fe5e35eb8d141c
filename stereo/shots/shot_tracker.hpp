#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>
#include "stereo/stage/schedule.hpp"

#include "core/image/exclusion_mask.hpp"
#include "core/image/image.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

/// Finds cuts and blank frames, and picks the analysis frames of each shot.
///
/// A cut is a sudden loss of correlation in most views at once. Correlation ignores brightness and
/// allows for a pan, so a fade, a flash or a jump in exposure is no cut.
class ShotTracker {
 public:
  /// A still is an analysis frame however plain it is, having no other frame to wait for.
  ShotTracker(int analysis_interval, std::vector<ExclusionMask> excluded, bool is_still = false)
      : analysis_interval_(analysis_interval),
        excluded_(std::move(excluded)),
        is_still_(is_still) {}

  /// Takes the frames in order, as a thumbnail of each view.
  FrameRole next(std::span<const Proxy> thumbnails);
  /// In place of `next`, for a frame whose views cannot be compared.
  FrameRole pass_over() {
    last_outlines_.clear();
    frames_to_analysis_ = 0;
    ++next_index_;
    return {next_index_ - 1, next_index_ == 1, true};
  }

 private:
  int analysis_interval_;
  std::vector<ExclusionMask> excluded_;  ///< For each view.
  bool is_still_;
  int frames_to_analysis_ = 0;
  std::int64_t next_index_ = 0;
  float last_change_ = 0;
  float analysed_contrast_ = 0;              ///< Of the last analysis frame.
  std::vector<Image<float>> last_outlines_;  ///< Of the last frame that was not blank.
};

}  // namespace stereofuse

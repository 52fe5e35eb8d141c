#pragma once

#include <functional>
#include <optional>

#include "calibration/balance/balance.hpp"
#include "calibration/correction/correction.hpp"
#include "core/frame.hpp"
#include "core/frame_recycler.hpp"
#include "core/ignore_mask.hpp"
#include "stereo/colour/balance_tracker.hpp"

namespace stereofuse {

/// One view's white balance and whatever follows it, merged into one table and applied in one pass.
class ViewGrader {
 public:
  /// Takes and gives R'G'B'. May be empty.
  using Look = std::function<Rgb(Rgb)>;

  ViewGrader(const WhiteBalance& setting, Look look, IgnoreMask ignored, const Pace& pace,
             bool is_still);

  [[nodiscard]] bool is_measuring() const { return is_measured(setting_); }
  /// Takes the frames in order, `pace.look_ahead()` ahead of `grade` where the balance is measured.
  void study(const Frame& frame);
  Frame grade(Frame frame);

  /// The mean of the lights that were undone; nothing where there was no balance.
  [[nodiscard]] std::optional<Rgb> illuminant() const;

 private:
  [[nodiscard]] std::optional<Balance> measure(const Frame& frame) const;
  void bake(const Balance& balance, Transfer transfer);

  WhiteBalance setting_;
  Look look_;
  IgnoreMask ignored_;
  bool is_still_;
  ShotTracker shots_;
  BalanceTracker tracker_;
  std::optional<Balance> baked_;
  Correction correction_;
  FrameRecycler recycler_;
  Rgb illuminant_;
  float balanced_frames_ = 0;
};

}  // namespace stereofuse

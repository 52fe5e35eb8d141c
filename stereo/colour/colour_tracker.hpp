#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <vector>
#include "stereo/rig/rig.hpp"

#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/colour_options.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/colour/gain_smoother.hpp"
#include "stereo/shots/shot_window.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// Turns a stream of evidence into each view's correction on each frame.
///
/// A rig's colour model is slow: it is refitted now and then from seconds of analysis frames, and
/// blended from one fit to the next. Exposure and white balance jump, so they are measured on every
/// frame.
class ColourTracker {
 public:
  /// `known` colour models, if any, hold until the footage says otherwise.
  ColourTracker(const ColourOptions& options, const Rig& rig, const Schedule& schedule,
                ColourModels known = {});

  void push(const std::shared_ptr<const ColourEvidence>& evidence);
  /// Each view's correction on the next frame. Call it when `look_ahead` more frames have
  /// been pushed, or no more will come.
  std::vector<FrameColour> pop();
  [[nodiscard]] int look_ahead() const { return window_.schedule().look_ahead(); }

 private:
  void measure_next_frame();
  [[nodiscard]] bool is_due(std::span<const ColourEvidence* const> analyses) const;
  void refit(const ShotWindow<ColourEvidence>::Step& step);
  [[nodiscard]] ColourModels fit(std::span<const ColourEvidence* const> analyses) const;
  [[nodiscard]] std::vector<std::optional<FrameGain>> measure_gains(
      const ColourEvidence& evidence, std::vector<FrameColour> colours) const;

  ColourOptions options_;
  ViewGraph graph_;
  Reference reference_;
  Schedule schedule_;
  ColourModels known_;
  ShotWindow<ColourEvidence> window_;
  /// The colour models that the present interval runs between.
  std::vector<FrameColour> interval_;
  std::vector<bool> learnt_in_shot_;
  std::optional<std::int64_t> fitted_until_;  ///< The last analysis frame of the shot's last fit.
  bool has_begun_;
  std::vector<GainSmoother> gains_;
  std::deque<std::vector<FrameColour>> measured_;
};

}  // namespace stereofuse

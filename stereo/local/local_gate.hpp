#pragma once

#include <deque>
#include <memory>
#include <optional>
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/stage/schedule.hpp"

namespace stereofuse {

/// Says from the analysis frames' surfaces how much of a local match one link's views need.
class LocalGate {
 public:
  LocalGate(const Rig& rig, const Schedule& schedule, std::size_t link);

  void push(std::shared_ptr<const ColourEvidence> evidence);
  /// The next frame's strength, from 0 to 1, given its global correction. Call it when more than
  /// `analysis_interval` frames wait, or no more will come.
  float pop(const ViewCorrector& correct);

 private:
  [[nodiscard]] std::optional<float> need_in(const ColourEvidence& evidence,
                                             const ViewCorrector& correct) const;
  [[nodiscard]] float confirmed(float need, const ViewCorrector& correct) const;

  const Rig& rig_;
  Schedule schedule_;
  std::size_t link_;
  std::deque<std::shared_ptr<const ColourEvidence>> frames_;  ///< Some past ones, then the waiting.
  int past_ = 0;
  float wanted_ = 0;
  float strength_ = 0;
};

}  // namespace stereofuse

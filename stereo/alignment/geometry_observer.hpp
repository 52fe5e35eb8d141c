#pragma once

#include <array>
#include <optional>
#include <span>
#include "stereo/stage/frame_stage.hpp"
#include "stereo/stage/schedule.hpp"

#include "core/image/frame.hpp"
#include "core/image/warp.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/shots/shot_tracker.hpp"

namespace stereofuse {

/// All that the alignment keeps of one moment.
struct GeometryEvidence {
  FrameRole role;

  float pixel = 0;  ///< The size of the pixels that the matches were measured in.
  /// On an analysis frame with enough matches: what that frame alone says. Its inliers are in
  /// isotropic coordinates.
  std::optional<AlignmentFit> fit;
};

/// Matches features between the views of a pair on its analysis frames.
class GeometryObserver final : public FrameStage {
 public:
  explicit GeometryObserver(Rig rig);

  /// Gives the frame its `GeometryEvidence`, and its rough alignment by the last analysis frame.
  void track(FrameState& frame) override;

 private:
  GeometryEvidence observe(std::span<const Frame> frames, FrameRole role);
  [[nodiscard]] std::optional<AlignmentFit> fit_features(
      const std::array<Image<float>, 2>& pictures) const;
  [[nodiscard]] std::optional<AlignmentFit> fit_corners(const std::array<Image<float>, 2>& pictures,
                                                        const AlignmentFit& start) const;
  [[nodiscard]] std::optional<AlignmentFit> fit_to(const PointMatches& positions) const;
  [[nodiscard]] CoordinateMap map_from(int view, const AlignmentFit& fit) const;

  Rig rig_;
  int fixed_view_;
  PictureShape shape_;
  Size proxy_size_;
  float pixel_;
  std::optional<AlignmentFit> last_;
};

}  // namespace stereofuse

#pragma once

#include <array>
#include <optional>
#include <span>
#include "core/image/warp.hpp"
#include "stereo/alignment/alignment_fit.hpp"
#include "stereo/alignment/geometry_evidence.hpp"
#include "stereo/alignment/point_follower.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Matches points between the views of a pair: many on its analysis frames, and a few on all.
class GeometryObserver final : public FrameStage {
 public:
  explicit GeometryObserver(Rig rig);

  /// Gives the frame its `GeometryEvidence`, and its rough alignment by the last analysis frame.
  void track(FrameState& frame) override;

 private:
  using Pictures = std::array<Image<float>, 2>;

  void analyse(std::span<const Frame> frames, GeometryEvidence& evidence);
  [[nodiscard]] PointMatches feature_matches(const Pictures& pictures) const;
  [[nodiscard]] PointMatches corner_tracks(const Pictures& pictures,
                                           const AlignmentFit& start) const;
  [[nodiscard]] std::optional<AlignmentFit> start_by_correlation(const Pictures& pictures) const;
  [[nodiscard]] std::optional<Orientation> find_flip(Pictures pictures) const;
  /// Whether a fit to them was found, and put in `evidence`.
  bool fit_to(const PointMatches& positions, GeometryEvidence& evidence) const;
  [[nodiscard]] CoordinateMap map_from(int view, const AlignmentFit& fit) const;

  Rig rig_;
  int fixed_view_;
  PictureShape shape_;
  Size proxy_size_;
  float pixel_;
  PointFollower follower_;
  std::optional<AlignmentFit> last_;
  std::optional<Orientation> flip_;
  int flip_searches_left_ = 3;
};

}  // namespace stereofuse

#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include "pipeline/stream/session.hpp"
#include "stereo/alignment/geometry_evidence.hpp"
#include "stereo/defects/balance_jump.hpp"
#include "stereo/defects/offset_metric.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/stage/frame_stage.hpp"

namespace stereofuse {

/// Gives each frame its `FrameFigures`, from the geometry and colour evidence of the stages before.
class FiguresStage final : public FrameStage {
 public:
  /// `rig` and `session` must outlive this object.
  FiguresStage(const Rig& rig, const Session& session);

  void track(FrameState& frame) override;
  void measure(FrameState& frame) const override;
  void accumulate(const FrameState& frame) override;
  void solve(FrameState& frame) override;
  /// Enough to know the last frame when it comes, and to see whether the views keep together.
  [[nodiscard]] int look_ahead() const override { return look_ahead_; }

 private:
  [[nodiscard]] std::optional<double> undone_offset(double seconds) const;
  std::optional<double> finish_interval(double seconds);

  const Rig& rig_;
  const Timeline& timeline_;
  std::span<const ViewSync> syncs_;
  std::optional<OffsetMetric> offset_metric_;  ///< For a pair alone.
  int look_ahead_;
  std::deque<std::shared_ptr<const GeometryEvidence>>
      geometry_;  ///< Around the frame to be solved.
  Balances last_balances_;
  std::int64_t latest_frame_ = 0;
  int shot_ = -1;
};

}  // namespace stereofuse

#pragma once

#include <map>
#include <span>
#include "stereo/rig/rig.hpp"
#include "stereo/stage/frame_stage.hpp"

#include "pipeline/io/output/output_files.hpp"
#include "pipeline/jobs/match/match_export.hpp"
#include "stereo/colour/shot_table.hpp"

namespace stereofuse {

/// Refuses names that cannot be written, before any long work.
void check_export(const ExportOptions& options, const OutputFiles& files);

/// Writes each corrected view's match, shot by shot, as a LUT and as a CDL.
class ExportStage final : public FrameStage {
 public:
  /// `files` and `exported` must outlive this object.
  ExportStage(ExportOptions options, const Rig& rig, OutputFiles& files, Exported& exported);

  void deliver(const FrameState& frame) override;
  void finish() override;

 private:
  [[nodiscard]] std::vector<Observation> observations_of(int view,
                                                         const ColourEvidence& evidence) const;
  void write_shot(bool is_only_shot);

  ExportOptions options_;
  ViewGraph graph_;
  OutputFiles& files_;
  std::map<int, ShotTable> tables_;  ///< By view.
  ExportedFile shot_;                ///< The number and the frames of the present one.
  Exported& exported_;
};

}  // namespace stereofuse

#pragma once

#include <map>
#include <span>

#include "pipeline/io/output/output_files.hpp"
#include "pipeline/jobs/match/match_export.hpp"
#include "stereo/colour/shot_table.hpp"

namespace stereofuse {

/// Refuses names that cannot be written, before any long work.
void check_export(const ExportOptions& options, const OutputFiles& files);

/// Writes each corrected view's match, shot by shot, as a LUT and as a CDL.
class MatchExporter {
 public:
  /// `files` must outlive this object.
  MatchExporter(ExportOptions options, const ColourOptions& colour, ViewGraph graph,
                OutputFiles& files);

  /// Takes the frames in order.
  void add(const ColourEvidence& evidence, std::span<const FrameColour> colours);
  Exported finish();

 private:
  [[nodiscard]] std::vector<Observation> observations_of(int view,
                                                         const ColourEvidence& evidence) const;
  void write_shot(bool is_only_shot);

  ExportOptions options_;
  ViewGraph graph_;
  OutputFiles& files_;
  std::map<int, ShotTable> tables_;  ///< By view.
  ExportedFile shot_;                ///< The number and the frames of the present one.
  Exported exported_;
};

}  // namespace stereofuse

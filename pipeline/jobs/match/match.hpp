#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>
#include "stereo/alignment/alignment_options.hpp"
#include "stereo/rig/rig.hpp"

#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/output/output_options.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/jobs/match/match_export.hpp"
#include "pipeline/jobs/match/nudge.hpp"
#include "pipeline/report/report_options.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/alignment/alignment_stage.hpp"
#include "stereo/colour/colour_stage.hpp"
#include "stereo/depth/depth_stage.hpp"
#include "stereo/local/local_stage.hpp"
#include "stereo/sharpness/sharpness_stage.hpp"

namespace stereofuse {

/// Any of the names may be empty.
struct SolveOptions {
  std::filesystem::path target;  ///< Where the solve is stored.
  /// A solve of this footage, which takes the place of all analysis.
  std::filesystem::path source;
  std::filesystem::path rig;  ///< A solve of another take, to start from.
  /// Parts of the video that were rendered from `source`, in order. They are joined as they are.
  std::vector<std::filesystem::path> parts;
  /// Writes no pictures. The output's options only say what the solve is to be made for.
  bool only = false;
};

struct MatchOptions {
  InputOptions input;
  Excerpt excerpt;
  SyncOptions sync;
  FramePairing pairing{GapHandling::flat, true};
  FrontEndOptions front_end;
  RigOptions rig;
  AlignmentOptions alignment;
  ColourOptions colour;
  LocalOptions local;
  SharpnessOptions sharpness;
  DepthOptions depth;
  /// Pictures whose light parts no estimate looks at: none, one for all views, or one for each.
  std::vector<std::filesystem::path> exclusion_masks;
  OutputOptions output;
  ExportOptions exports;
  ReportOptions report;
  SolveOptions solve;
  std::vector<Nudge> nudges;

  [[nodiscard]] bool shows_depth() const {
    return output.layout && is_made_of_depth(*output.layout);
  }

  /// The stages of a match, in their order.
  static void each_stage(auto& self, auto visit) {
    visit(self.alignment);
    visit(self.colour);
    visit(self.local);
    visit(self.sharpness);
    visit(self.depth);
  }
};

struct MatchResult : Findings {
  WrittenOutput output;
  Exported exported;
  std::filesystem::path solve;  ///< Where it was stored, if it was.

  static void fields(auto& field, auto& self) {
    Findings::fields(field, self);
    field("exports", self.exported.files);
    field("solve", self.solve);
    field("output", self.output.frames > 0 ? std::optional(self.output) : std::nullopt);
  }
};

std::string summary_of(const MatchResult& result);

MatchResult match(MatchOptions options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, MatchOptions& options);

}  // namespace stereofuse

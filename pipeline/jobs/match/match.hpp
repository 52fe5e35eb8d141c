#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/before_and_after.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/output/output_options.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/jobs/match/match_export.hpp"
#include "pipeline/report/report_options.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/alignment/alignment_options.hpp"
#include "stereo/colour/colour_options.hpp"
#include "stereo/sharpness/sharpness_options.hpp"

namespace stereofuse {

/// Any of the names may be empty.
struct SolveOptions {
  std::filesystem::path target;  ///< Where the solve is stored.
  std::filesystem::path
      source;                 ///< A solve of this footage, which takes the place of all analysis.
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
  FrontEndOptions front_end;
  AlignmentOptions alignment;
  ColourOptions colour;
  SharpnessOptions sharpness;
  /// Pictures whose light parts no estimate looks at: none, one for all views, or one for each.
  std::vector<std::filesystem::path> exclusion_masks;
  OutputOptions output;
  ExportOptions exports;
  ReportOptions report;
  SolveOptions solve;
};

struct ViewResult {
  std::string name;
  ViewSync sync;
  double blur_undone = 0;  ///< The mean sigma, in pixels of the reference.
};

/// Two views whose colours were compared.
struct LinkResult {
  int first = 0;
  int second = 0;
  bool is_sparse = false;  ///< At a few landmarks only.
};

struct Shot {
  std::int64_t first_frame = 0;
  std::int64_t frames = 0;
  double zoom = 1;  ///< The most that was needed to hide the borders of an aligned pair.
  double convergence_percent = 0;
};

struct MatchResult {
  std::vector<ViewResult> views;
  std::vector<LinkResult> links;
  /// Mean CIEDE2000 between corresponding pixels; absent where none were found.
  std::optional<BeforeAndAfter> colour_difference;
  /// A pair's median vertical disparity, in pixels; absent where it was not measured.
  std::optional<BeforeAndAfter> vertical_disparity;
  std::vector<Shot> shots;
  WrittenOutput output;
  Exported exported;
  std::filesystem::path solve;  ///< Where it was stored, if it was.
};

MatchResult match(MatchOptions options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, MatchOptions& options);

}  // namespace stereofuse

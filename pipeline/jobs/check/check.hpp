#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/report/report_options.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/defects/defect.hpp"
#include "stereo/defects/defect_limits.hpp"

namespace stereofuse {

struct CheckOptions {
  InputOptions input;
  Excerpt excerpt;
  /// An offset that is found is a defect, and one that is given is not. Either is undone before
  /// anything else is measured.
  SyncOptions sync;
  FrontEndOptions front_end;  ///< Its look is not used.
  std::vector<std::filesystem::path> exclusion_masks;
  DefectLimits limits;
  double interval = 1;        ///< Seconds from one analysis frame to the next.
  std::filesystem::path csv;  ///< Takes the figures of every frame, if named.
  ReportOptions report;
  bool overwrite = false;
};

struct CheckResult {
  std::vector<std::string> views;
  std::int64_t frames = 0;
  double frame_rate = 0;
  std::vector<Defect> defects;  ///< By kind, then by time.
  std::vector<Defect> warnings;
  KindVerdicts verdicts;
  std::vector<Shot> shots;
  /// The CIEDE2000 that 98 regions in a hundred stay within, as a mean over the take.
  std::optional<double> worst_surfaces;

  [[nodiscard]] bool has_problems() const { return !defects.empty(); }
  static void fields(auto& field, auto& self) {
    field("views", self.views);
    field("frames", self.frames);
    field("frame_rate", self.frame_rate);
    field("defects", self.defects);
    field("warnings", self.warnings);
    field("checks", self.verdicts);
    field("worst_surfaces", self.worst_surfaces);
    field("shots", self.shots);
  }
};

/// The table of verdicts, and the list of what is wrong.
std::string answer_of(const CheckResult& result);

/// Measures what makes a take uncomfortable to watch. Frames and times count from the first moment
/// that is checked.
CheckResult check(const CheckOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, CheckOptions& options);

}  // namespace stereofuse

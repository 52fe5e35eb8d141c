#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "calibration/chart/find_chart.hpp"
#include "calibration/chart/reference_table.hpp"
#include "calibration/profile/model_choice.hpp"
#include "core/colour/colour_differences.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/report/report_options.hpp"
#include "video/metadata/camera_settings.hpp"

namespace stereofuse {

/// The mean CIEDE2000 of patches left out, beyond which a profile gets a warning.
constexpr double doubtful_profile_error = 6;

struct CalibrateOptions {
  InputOptions input;  ///< Each source is one shot of the chart. The first sets the exposure.
  /// The grid's outer corners in the upright picture, clockwise from the first patch's: none to
  /// find a ColorChecker, one set for all shots, or one for each.
  std::vector<Quad> corners;
  std::vector<CameraSettings> camera_settings;  ///< For each shot, in place of its Exif.
  Size grid = colour_checker_grid;
  CheckerEdition edition = CheckerEdition::before_2014;
  std::filesystem::path reference;  ///< A table of the chart's colours, in place of `edition`.
  std::optional<TableWhite> reference_white;
  std::optional<ProfileModel> model;  ///< Without it, patches left out choose.
  std::filesystem::path profile;
  std::filesystem::path table;           ///< CSV, if wanted.
  std::filesystem::path plot;            ///< A still, if wanted.
  std::filesystem::path screens_folder;  ///< Asks for `write_patch_screens` instead.
  ReportOptions report;
  bool overwrite = false;

  /// Throws a `UsageError`.
  void check() const;
};

struct PatchReport {
  std::string name;
  int shot = 0;
  Point centre;             ///< In the upright picture's pixels.
  bool is_clipped = false;  ///< And so left out of the fit.
  Rgb reference;            ///< This and the next two are linear sRGB.
  Rgb seen;
  Rgb corrected;  ///< With the shot's exposure and uneven light taken out.
  ColourDifferences before;
  ColourDifferences after;

  static void fields(auto& field, auto& self) {
    field("name", self.name);
    field("shot", self.shot);
    field("centre", std::array{self.centre.x, self.centre.y});
    field("clipped", self.is_clipped);
    field("before", self.before);
    field("after", self.after);
  }
};

/// The light of one shot, in stops.
struct ShotReport {
  struct Unevenness {
    float across = 0;
    float down = 0;
    float outward = 0;

    static void fields(auto& field, auto& self) {
      field("across", self.across);
      field("down", self.down);
      field("outward", self.outward);
    }
  };
  std::string name;
  float level = 0;
  Unevenness uneven;

  static void fields(auto& field, auto& self) {
    field("name", self.name);
    field("level_stops", self.level);
    field("uneven_light_stops", self.uneven);
  }
};

struct CalibrateResult {
  std::vector<PatchReport> patches;  ///< Shot by shot, each in the chart's reading order.
  ModelChoice models;
  double error_before = 0;  ///< Mean CIEDE2000 of the patches that were fitted.
  std::vector<ShotReport> shots;
  std::filesystem::path profile;

  static void fields(auto& field, auto& self) {
    const ModelTrial& best = self.models.best();
    field("profile", self.profile);
    field("model", best.fit.profile.model);
    field("error", std::map<std::string, double>{{"before", self.error_before},
                                                 {"fitted", best.fitted_error},
                                                 {"leave_one_out", best.leave_one_out_error}});
    field("models", self.models.trials);
    field("shots", self.shots);
    field("patches", self.patches);
  }
};

/// Fits a camera profile to photographs of a chart, and writes it.
CalibrateResult calibrate(const CalibrateOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, CalibrateOptions& options);
std::string summary_of(const CalibrateResult& result);

}  // namespace stereofuse

#include <fmt/core.h>

#include "cli/calibrate_summary.hpp"
#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/report_flag.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"
#include "pipeline/jobs/calibrate/patch_screens.hpp"

namespace stereofuse::cli {
namespace {

Size parse_grid(std::string_view text) {
  constexpr Bounds<int> side{2, 40};
  const std::vector<std::string_view> sides = split(text, 'x');
  if (sides.size() != 2) {
    throw UsageError(fmt::format("expected columns and rows such as 6x4, not '{}'", text));
  }
  return {parse_integer(sides[0], side), parse_integer(sides[1], side)};
}

Quad parse_corners(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() != 8) {
    throw UsageError("expected four corners as X,Y,X,Y,X,Y,X,Y");
  }
  const auto coordinate = [&](std::size_t i) {
    return static_cast<float>(parse_number(parts[i], {-100'000, 100'000}));
  };
  Quad corners;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    corners[i] = {coordinate(2 * i), coordinate(2 * i + 1)};
  }
  return corners;
}

CameraSettings parse_camera_settings(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ',');
  const std::vector<std::string_view> time = split(parts.back(), '/');
  if (parts.size() != 3 || time.size() > 2) {
    throw UsageError("expected ISO, f-number and seconds, such as 200,5.6,1/60");
  }
  return {parse_number(parts[0], {1, 10'000'000}), parse_number(parts[1], {0.5, 256}),
          parse_number(time[0], {0.00001, 3600}) /
              (time.size() == 2 ? parse_number(time[1], {1, 100'000}) : 1)};
}

class CalibrateCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags
        .operands("charts", "CHART", options_.input.sources,
                  "Pictures of the chart, by one camera in one light; the first sets the exposure")
        .required = false;
    flags.path("output", options_.profile, "The profile to write, as JSON").letter = 'o';
    flags.path("csv", options_.table, "Write each patch's errors before and after, as CSV");
    flags.path("plot", options_.plot, "Draw the patches found and an xy diagram");
    declare_report_flag(flags, options_.report);
    flags.choice<std::optional<ProfileModel>>(
        "model", options_.model,
        {{"auto", std::nullopt},
         {"matrix", ProfileModel::matrix},
         {"root-polynomial", ProfileModel::root_polynomial},
         {"polynomial", ProfileModel::polynomial}},
        "What is fitted (default: auto, the one that best predicts patches left out)");
    declare_chart_flags(flags);
    flags
        .value(
            "shot-settings", "ISO,F,SECONDS",
            [this](const std::string& text) {
              options_.camera_settings.push_back(parse_camera_settings(text));
            },
            "Once for each shot, as in 200,5.6,1/60, to level them by (default: their Exif)")
        .kind = Flag::Kind::repeated;
    flags
        .path("make-patches", screens_folder_,
              "Instead, write patches for a display, and the table for a meter's readings")
        .value_name = "DIR";
    declare_reading_flags(flags, options_.input);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    if (!screens_folder_.empty()) {
      return make_patches(common, control);
    }
    options_.overwrite = common.overwrite;
    options_.report.run = common.run;
    return with_report(calibrate_outcome(calibrate(options_, control), options_), options_.report);
  }

 private:
  void declare_chart_flags(Flags& flags) {
    flags.choice<CheckerEdition>(
        "edition", options_.edition,
        {{"before-2014", CheckerEdition::before_2014}, {"since-2014", CheckerEdition::since_2014}},
        "The ColorChecker's colours changed in November 2014 (default: before-2014)");
    flags.path("reference", options_.reference,
               "The chart's measured Lab or XYZ, as CSV, TSV or CGATS");
    flags.choice<TableWhite>(
        "reference-white", options_.reference_white,
        {{"d50", TableWhite::d50}, {"d65", TableWhite::d65}, {"brightest", TableWhite::brightest}},
        "The white of that table (default: the one it names, or d50)");
    flags.value(
        "grid", "COLUMNSxROWS",
        [this](const std::string& text) { options_.grid = parse_grid(text); },
        "The chart's patches (default: 6x4)");
    flags
        .value(
            "corners", "X,Y,X,Y,X,Y,X,Y",
            [this](const std::string& text) { options_.corners.push_back(parse_corners(text)); },
            "The grid's outer corners, from the first patch along its row and on round; once for "
            "all shots, or once for each (default: find a ColorChecker)")
        .kind = Flag::Kind::repeated;
  }

  Outcome make_patches(const CommonOptions& common, const JobControl& control) const {
    if (!options_.input.sources.empty() || !options_.profile.empty() ||
        options_.report.is_wanted()) {
      throw UsageError("--make-patches takes no CHART, no -o and no --report");
    }
    const std::vector<std::filesystem::path> files =
        write_patch_screens(screens_folder_, options_.grid,
                            common.overwrite ? IfExists::replace : IfExists::refuse, control);
    return {.json = {{"files", std::vector<std::string>(files.begin(), files.end())}},
            .summary = fmt::format(
                "Wrote {} to photograph, {} screens to measure, and {} for their X, Y and Z\n",
                files.front().string(), files.size() - 2, files.back().string())};
  }

  CalibrateOptions options_;
  std::filesystem::path screens_folder_;
};

}  // namespace

std::unique_ptr<Command> make_calibrate_command() {
  return std::make_unique<CalibrateCommand>();
}

}  // namespace stereofuse::cli

#include "pipeline/jobs/calibrate/calibrate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "calibration/profile/profile_file.hpp"
#include "core/files/text_file.hpp"
#include "core/text/spreadsheet.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "pipeline/io/output/proxy_still.hpp"
#include "pipeline/jobs/calibrate/calibrate_reporter.hpp"
#include "pipeline/jobs/calibrate/chart_plot.hpp"
#include "pipeline/jobs/calibrate/chart_shot.hpp"
#include "pipeline/report/report_file.hpp"

namespace stereofuse {
namespace {

using Path = std::filesystem::path;

/// Fewer cannot fix a matrix and curves and still have one to spare.
constexpr std::size_t min_patches = 8;

bool turns_one_way(const Quad& corners) {
  int turns = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    const Point along = corners[(i + 1) % 4] - corners[i];
    const Point onward = corners[(i + 2) % 4] - corners[(i + 1) % 4];
    const float turn = along.x * onward.y - along.y * onward.x;
    turns += (turn > 0 ? 1 : 0) - (turn < 0 ? 1 : 0);
  }
  return std::abs(turns) == 4;
}

ReferenceChart load_reference(const CalibrateOptions& options) {
  if (options.reference.empty()) {
    return colour_checker_reference(options.edition);
  }
  return parse_reference_table(read_text_file(options.reference, std::size_t{8} << 20),
                               options.reference, options.grid, options.reference_white);
}

/// Of a file that holds both eyes, the left one.
std::vector<View> open_shots(const CalibrateOptions& options, const JobControl& control) {
  std::vector<View> views;
  for (const Path& source : options.input.sources) {
    InputOptions one = options.input;
    one.sources = {source};
    views.push_back(open_views(one, control).front());
  }
  return views;
}

std::vector<std::optional<float>> stated_levels(const CalibrateOptions& options,
                                                std::span<const View> views,
                                                const JobControl& control) {
  const auto settings_of = [&](std::size_t shot) {
    return options.camera_settings.empty() ? recorded_settings(views[shot])
                                           : options.camera_settings[shot];
  };
  std::vector<std::optional<float>> levels(views.size());
  levels[0] = 0.F;
  const std::optional<CameraSettings> first = views.size() > 1 ? settings_of(0) : std::nullopt;
  for (std::size_t shot = 1; shot < views.size(); ++shot) {
    if (const std::optional<CameraSettings> settings = settings_of(shot); first && settings) {
      levels[shot] = static_cast<float>(settings->stops() - first->stops());
    } else {
      control.note(views[first ? shot : 0].name +
                   " records no ISO, aperture and shutter, so the patches themselves level " +
                   views[shot].name);
    }
  }
  return levels;
}

/// What has been read from the shots. The samples and reports include the clipped patches.
struct Survey {
  std::vector<PatchSample> samples;
  std::vector<PatchReport> reports;
  std::optional<ChartShot> first_shot;

  void add(ChartShot shot, const ReferenceChart& chart, Size grid) {
    const auto number = static_cast<int>(samples.size() / chart.size());
    for (int i = 0; i < std::ssize(chart); ++i) {
      const auto [colour, is_clipped] = shot.readings[i];
      samples.push_back({colour, chart[i].linear, i, number,
                         normalise(point(i % grid.width, i / grid.width), grid)});
      reports.push_back({chart[i].name, number, shot.centres[i], is_clipped, chart[i].linear,
                         linear_from_srgb(colour)});
    }
    if (!first_shot) {
      first_shot = std::move(shot);
    }
  }
};

std::vector<PatchSample> unclipped(const Survey& survey, std::span<const View> views,
                                   const JobControl& control) {
  std::vector<PatchSample> kept;
  std::vector<std::vector<std::string>> clipped(views.size());
  for (std::size_t i = 0; i < survey.samples.size(); ++i) {
    if (const PatchReport& patch = survey.reports[i]; patch.is_clipped) {
      clipped[patch.shot].push_back(patch.name);
    } else {
      kept.push_back(survey.samples[i]);
    }
  }
  const std::size_t patches = survey.samples.size() / views.size();
  for (std::size_t shot = 0; shot < views.size(); ++shot) {
    if (patches - clipped[shot].size() < min_patches) {
      throw FileError(views[shot].name,
                      fmt::format("{} of its {} patches are clipped; shoot it at another exposure",
                                  clipped[shot].size(), patches));
    }
    if (!clipped[shot].empty()) {
      control.warn(fmt::format("{}: left out as clipped: {}", views[shot].name,
                               fmt::join(clipped[shot], ", ")));
    }
  }
  return kept;
}

/// A profile that cannot predict its own chart was given the wrong patches.
void judge(const ModelTrial& trial, const View& first, const JobControl& control) {
  constexpr double hopeless = 15;
  const std::string finding = fmt::format(
      "the patches miss their reference by {:.1f} CIEDE2000 when left out; check the corners, the "
      "table's order, and the chart for glare",
      trial.leave_one_out_error);
  if (!(trial.leave_one_out_error < hopeless)) {
    throw FileError(first.name, finding);
  }
  if (trial.leave_one_out_error > doubtful_profile_error) {
    control.warn(first.name + ": " + finding);
  }
}

void measure(CalibrateResult& result, std::span<const PatchSample> samples) {
  double fitted = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    PatchReport& patch = result.patches[i];
    const Lab reference = lab_from_linear(patch.reference);
    patch.corrected = clamp_unit(result.models.best().fit.corrected(samples[i]));
    patch.before = colour_differences(reference, lab_from_linear(patch.seen));
    patch.after = colour_differences(reference, lab_from_linear(patch.corrected));
    if (!patch.is_clipped) {
      result.error_before += (patch.before.ciede2000 - result.error_before) / ++fitted;
    }
  }
}

std::string table_text(std::span<const PatchReport> patches) {
  std::string text =
      "shot,patch,clipped,cie76_before,cie76_after,cie94_before,cie94_after,ciede2000_before,"
      "ciede2000_after\n";
  for (const PatchReport& patch : patches) {
    text += fmt::format("{},{},{},{:.2f},{:.2f},{:.2f},{:.2f},{:.2f},{:.2f}\n", patch.shot,
                        csv_text(patch.name), patch.is_clipped ? "yes" : "no", patch.before.cie76,
                        patch.after.cie76, patch.before.cie94, patch.after.cie94,
                        patch.before.ciede2000, patch.after.ciede2000);
  }
  return text;
}

}  // namespace

void CalibrateOptions::check() const {
  const std::size_t shots = input.sources.size();
  const auto require = [](bool holds, const std::string& otherwise) {
    if (!holds) {
      throw UsageError(otherwise);
    }
  };
  require(shots > 0 && !profile.empty(), "calibrate needs a CHART and -o PROFILE.json");
  require(grid.area() >= std::int64_t{min_patches},
          fmt::format("a chart needs {} patches or more", min_patches));
  require(grid == colour_checker_grid || (!corners.empty() && !reference.empty()),
          "a grid other than 6x4 needs `corners` and `reference`");
  require(corners.size() <= 1 || corners.size() == shots,
          "give `corners` once for all shots, or once for each");
  require(std::ranges::all_of(corners, turns_one_way),
          "the corners must go round the chart, from the first patch along its row");
  require(camera_settings.empty() || camera_settings.size() == shots,
          "give `shot-settings` once for each shot");
  require(!reference_white || !reference.empty(), "`reference-white` needs `reference`");
  require(plot.empty() || is_picture_name(plot), "`plot` writes .png, .jpg or .tif");
}

CalibrateResult calibrate(const CalibrateOptions& options, const JobControl& caller_control) {
  options.check();
  report::ReportFile page(options.report, options.overwrite, caller_control);
  const JobControl& control = page.control();
  const ReferenceChart chart = load_reference(options);
  std::vector<View> views = open_shots(options, control);
  if (!options.reference.empty()) {
    views[0].files.push_back(options.reference);
  }
  OutputFiles files({.overwrite = options.overwrite}, views);
  PendingFile& profile = files.create(options.profile);
  PendingFile* table = options.table.empty() ? nullptr : &files.create(options.table);
  PendingFile* plot = options.plot.empty() ? nullptr : &files.create(options.plot);
  page.join(files);

  report::CalibrateReporter reporter;
  Survey survey;
  CalibrateResult result;
  with_thread_limit(control, [&] {
    for (std::size_t shot = 0; shot < views.size(); ++shot) {
      control.throw_if_stopped();
      const std::optional<Quad> corners =
          options.corners.empty() ? std::nullopt
                                  : std::optional(options.corners[shot % options.corners.size()]);
      ChartShot seen = read_chart_shot(views[shot], corners, options.grid);
      if (page.is_wanted()) {
        reporter.add(seen);
      }
      survey.add(std::move(seen), chart, options.grid);
    }
    result.models = choose_model(
        unclipped(survey, views, control),
        options.model ? std::span(&*options.model, 1) : std::span(profile_models).subspan(0),
        stated_levels(options, views, control), control);
  });
  judge(result.models.best(), views[0], control);
  result.patches = survey.reports;
  measure(result, survey.samples);

  append_text(profile, profile_text(result.models.best().fit.profile));
  if (table != nullptr) {
    append_text(*table, table_text(result.patches));
  }
  if (plot != nullptr) {
    append_picture(*plot,
                   plot_chart(*survey.first_shot, std::span(result.patches).first(chart.size())));
  }
  if (page.is_wanted()) {
    with_thread_limit(control,
                      [&] { page.write(reporter.finish(options, views, result, control)); });
  }
  files.commit();
  result.profile = options.profile;
  for (const auto& [level, slope, falloff] : result.models.best().fit.lights) {
    result.shots.push_back({options.input.sources[result.shots.size()],
                            level,
                            {2 * slope.x, 2 * slope.y, 0 - falloff}});
  }
  return result;
}

}  // namespace stereofuse

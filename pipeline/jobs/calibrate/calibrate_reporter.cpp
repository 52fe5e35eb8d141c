#include "pipeline/jobs/calibrate/calibrate_reporter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "pipeline/io/output/proxy_still.hpp"
#include "pipeline/report/gallery.hpp"
#include "pipeline/report/heat_map.hpp"
#include "pipeline/report/wording.hpp"

namespace stereofuse::report {
namespace {

using Patches = std::span<const PatchReport>;

/// A miss that is seen only where the colours lie side by side.
constexpr double slight_error = 3;

/// A dot on each patch that was read.
Frame with_dots(Proxy picture, std::span<const Point> positions) {
  for (const Point position : positions) {
    const Point centre = pixel_at(position, picture.size());
    for (int y = -2; y <= 2; ++y) {
      for (int x = -2; x <= 2; ++x) {
        if (const Point at = centre + point(x, y); picture.contains(at)) {
          const bool is_rim = std::max(std::abs(x), std::abs(y)) == 2;
          picture(static_cast<int>(at.x), static_cast<int>(at.y)) = Rgb::grey(is_rim ? 0 : 1);
        }
      }
    }
  }
  return srgb_frame(picture);
}

/// The chart as squares, whose colour may differ between their middle and the rest.
Frame chart_of(Patches patches, Size grid,
               const std::function<Rgb(const PatchReport&, bool is_middle)>& colour_of) {
  const int side = std::max(16, 720 / std::max(grid.width, grid.height) / 16 * 16);
  Proxy picture({grid.width * side, grid.height * side}, Rgb::grey(0.1F));
  for (int i = 0; i < std::ssize(patches); ++i) {
    const Rgb rim = colour_of(patches[i], false);
    const Rgb middle = colour_of(patches[i], true);
    for (int y = side / 16; y < side - side / 16; ++y) {
      for (int x = side / 16; x < side - side / 16; ++x) {
        const bool is_middle = std::min({x, y, side - 1 - x, side - 1 - y}) >= side / 4;
        picture(i % grid.width * side + x, i / grid.width * side + y) = is_middle ? middle : rim;
      }
    }
  }
  return srgb_frame(picture);
}

Swatches worst_patches(Patches patches) {
  constexpr std::size_t maximum = 8;
  std::vector<PatchReport> fitted(patches.begin(), patches.end());
  std::erase_if(fitted, [](const PatchReport& patch) { return patch.is_clipped; });
  std::ranges::stable_sort(fitted, std::greater(),
                           [](const PatchReport& patch) { return patch.after.ciede2000; });
  fitted.resize(std::min(fitted.size(), maximum));
  Swatches swatches{"The patches that fit worst", "before", "reference"};
  for (const PatchReport& patch : fitted) {
    swatches.rows.push_back({patch.name, lab_from_linear(patch.seen),
                             lab_from_linear(patch.corrected), lab_from_linear(patch.reference)});
  }
  return swatches;
}

std::vector<Panel> chart_panels(Patches patches, Size grid, const PictureCoder& code) {
  const auto colours = [&](Rgb PatchReport::* stage) {
    return chart_of(patches, grid, [&](const PatchReport& patch, bool is_middle) {
      return srgb_from_linear(clamp_unit(is_middle ? patch.*stage : patch.reference));
    });
  };
  const auto errors = [&](ColourDifferences PatchReport::* stage) {
    return chart_of(patches, grid, [&](const PatchReport& patch, bool /*is_middle*/) {
      return patch.is_clipped ? Rgb::grey(0.5F) : heat_colour((patch.*stage).ciede2000);
    });
  };
  return {{"Each patch within its reference", code("before", colours(&PatchReport::seen)),
           code("after", colours(&PatchReport::corrected))},
          {"Colour difference", code("before", errors(&PatchReport::before)),
           code("after", errors(&PatchReport::after)), true}};
}

void judge(const CalibrateResult& result, Report& report) {
  const ModelTrial& best = result.models.best();
  const double error = best.leave_one_out_error;
  const auto worst = std::ranges::max(result.patches, {}, [](const PatchReport& patch) {
    return patch.is_clipped ? 0 : patch.after.ciede2000;
  });
  if (error <= slight_error) {
    report.tone = Tone::good;
    report.verdict = "The profile predicts the chart well";
  } else if (error <= doubtful_profile_error) {
    report.tone = Tone::warning;
    report.verdict = "The profile predicts the chart only roughly";
  } else {
    report.tone = Tone::bad;
    report.verdict = "The profile predicts the chart badly";
  }
  report.explanation = fmt::format(
      "Expect colours like the chart's, in the same light, to be about {:.1f} CIEDE2000 off.",
      error);
  report.figures = {
      change_figure("Error of the patches", BeforeAndAfter{result.error_before, best.fitted_error},
                    "mean CIEDE2000", "", Tone::plain),
      {"Of patches left out", "", number_text(error), "mean CIEDE2000",
       fmt::format("good up to {}", slight_error), report.tone},
      {"Worst patch", number_text(worst.before.ciede2000), number_text(worst.after.ciede2000),
       "CIEDE2000", worst.name},
      {.label = "Model", .value = std::string(name_of(best.fit.profile.model))}};
}

Plot errors_plot(Patches patches) {
  Plot plot{
      "Error of each patch in the first shot", "CIEDE2000", {{"before", {}, true}, {"after"}}};
  for (const PatchReport& patch : patches) {
    if (!patch.is_clipped) {
      plot.bars.push_back(patch.name);
      plot.series[0].points.push_back({0, patch.before.ciede2000});
      plot.series[1].points.push_back({0, patch.after.ciede2000});
    }
  }
  return plot;
}

std::vector<Table> tables_of(const CalibrateResult& result) {
  Table models{"Models tried, in mean CIEDE2000", {"Model", "Fitted", "Left out"}};
  for (const ModelTrial& trial : result.models.trials) {
    models.rows.push_back({fmt::format("{}{}", name_of(trial.fit.profile.model),
                                       &trial == &result.models.best() ? ", chosen" : ""),
                           number_text(trial.fitted_error),
                           number_text(trial.leave_one_out_error)});
  }
  Table patches{"Patches, in CIEDE2000", {"Shot", "Patch", "Before", "After"}};
  for (const PatchReport& patch : result.patches) {
    patches.rows.push_back({std::to_string(patch.shot + 1), patch.name,
                            number_text(patch.before.ciede2000),
                            patch.is_clipped ? "clipped" : number_text(patch.after.ciede2000)});
  }
  return {models, patches};
}

}  // namespace

void CalibrateReporter::add(const ChartShot& shot) {
  if (shots_.size() == Gallery::max_shots) {
    return;
  }
  const Size size = shot.picture.size();
  Shot& kept = shots_.emplace_back(Shot{resized(srgb_frame(shot.picture), kept_size({size}))});
  for (const Quad& patch : shot.patches) {
    kept.patches.push_back(normalise(centre_of(patch), size));
  }
}

Report CalibrateReporter::finish(const CalibrateOptions& options, std::span<const View> views,
                                 const CalibrateResult& result, const JobControl& control) const {
  const auto count = static_cast<std::size_t>(options.grid.area());
  Report report{.job = "calibrate",
                .plots = {errors_plot(Patches(result.patches).first(count))},
                .tables = tables_of(result)};
  judge(result, report);
  const ChartFit& fit = result.models.best().fit;
  std::vector<Painter> painters;
  painters.reserve(shots_.size());
  for (std::size_t i = 0; i < shots_.size(); ++i) {
    painters.emplace_back([&, i](const PictureCoder& code) {
      const Shot& shot = shots_[i];
      const Patches patches = Patches(result.patches).subspan(i * count, count);
      const Proxy picture = make_proxy(shot.picture, shot.picture.size());
      Moment moment{
          .title = fmt::format("Shot {}: {}", i + 1, views[i].name),
          .caption = fmt::format("Dots mark the patches that were read.{}",
                                 i > 0 || !fit.lights[i].is_even()
                                     ? " The patches after the fit have this shot's exposure and "
                                       "uneven light taken out, which the profile does not do."
                                     : ""),
          .panels = chart_panels(patches, options.grid, code),
          .swatches = worst_patches(patches)};
      moment.panels.insert(
          moment.panels.begin(),
          {"The shot, through the profile", code("before", with_dots(picture, shot.patches)),
           code("after", with_dots(picture.map(std::cref(fit.profile)), shot.patches))});
      return moment;
    });
  }
  report.moments = paint_moments(painters, control);
  if (shots_.size() < views.size()) {
    report.moments_note = fmt::format("The first {} shots have pictures.", shots_.size());
  }
  describe_views(views, std::vector<std::string>(views.size(), "chart"), report);
  return report;
}

}  // namespace stereofuse::report

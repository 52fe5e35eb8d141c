#include "cli/calibrate_summary.hpp"

#include <fmt/core.h>

namespace stereofuse::cli {
namespace {

Json differences_json(const ColourDifferences& differences) {
  return {{"cie76", differences.cie76},
          {"cie94", differences.cie94},
          {"ciede2000", differences.ciede2000}};
}

Json result_json(const CalibrateResult& result, const CalibrateOptions& options) {
  const ModelTrial& best = result.models.best();
  Json json{{"profile", options.profile.string()},
            {"model", name_of(best.fit.profile.model)},
            {"error",
             {{"before", result.error_before},
              {"fitted", best.fitted_error},
              {"leave_one_out", best.leave_one_out_error}}}};
  for (const ModelTrial& trial : result.models.trials) {
    json["models"].push_back({{"name", name_of(trial.fit.profile.model)},
                              {"fitted", trial.fitted_error},
                              {"leave_one_out", trial.leave_one_out_error}});
  }
  for (std::size_t shot = 0; shot < best.fit.lights.size(); ++shot) {
    const auto [level, slope, falloff] = best.fit.lights[shot];
    json["shots"].push_back(
        {{"name", options.input.sources[shot].string()},
         {"level_stops", level},
         {"uneven_light_stops",
          {{"across", 2 * slope.x}, {"down", 2 * slope.y}, {"outward", 0 - falloff}}}});
  }
  for (const PatchReport& patch : result.patches) {
    json["patches"].push_back({{"name", patch.name},
                               {"shot", patch.shot},
                               {"centre", {patch.centre.x, patch.centre.y}},
                               {"clipped", patch.is_clipped},
                               {"before", differences_json(patch.before)},
                               {"after", differences_json(patch.after)}});
  }
  return json;
}

std::string patches_text(const CalibrateResult& result) {
  std::string text =
      fmt::format("{:<16}{:>14}{:>14}{:>14}\n", "before, after", "CIE76", "CIE94", "CIEDE2000");
  for (const PatchReport& patch : result.patches) {
    text += fmt::format("{:<16}{:9.1f}{:5.1f}{:9.1f}{:5.1f}{:9.1f}{:5.1f}{}\n", patch.name,
                        patch.before.cie76, patch.after.cie76, patch.before.cie94,
                        patch.after.cie94, patch.before.ciede2000, patch.after.ciede2000,
                        patch.is_clipped ? "  clipped" : "");
  }
  return text;
}

std::string fit_text(const CalibrateResult& result, const CalibrateOptions& options) {
  const ModelTrial& best = result.models.best();
  std::string text = fmt::format("\n{:<16}{:>14}{:>14}\n{:<16}{:14.2f}\n", "mean CIEDE2000",
                                 "fitted", "left out", "as shot", result.error_before);
  for (const ModelTrial& trial : result.models.trials) {
    text += fmt::format("{:<16}{:14.2f}{:14.2f}{}\n", name_of(trial.fit.profile.model),
                        trial.fitted_error, trial.leave_one_out_error,
                        &trial == &best ? "  chosen" : "");
  }
  for (std::size_t shot = 0; shot < best.fit.lights.size(); ++shot) {
    if (const ShotLight& light = best.fit.lights[shot]; !light.is_even()) {
      text += fmt::format(
          "Allowed for uneven light in {}: {:+.2f} stops across, {:+.2f} down, {:+.2f} outward\n",
          options.input.sources[shot].string(), 2 * light.slope.x, 2 * light.slope.y,
          -light.falloff);
    }
  }
  return text;
}

}  // namespace

Outcome calibrate_outcome(const CalibrateResult& result, const CalibrateOptions& options) {
  return {.json = result_json(result, options),
          .summary = fmt::format("{}{}Wrote {}\n", patches_text(result), fit_text(result, options),
                                 options.profile.string())};
}

}  // namespace stereofuse::cli

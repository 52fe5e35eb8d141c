#include <fmt/format.h>

#include "core/text/text_table.hpp"
#include "pipeline/jobs/calibrate/calibrate.hpp"

namespace stereofuse {

std::string summary_of(const CalibrateResult& result) {
  std::vector<TextRow> patches{{"before, after", "CIE76", "CIE94", "CIEDE2000"}};
  for (const PatchReport& patch : result.patches) {
    const auto both = [&](double ColourDifferences::* formula) {
      return fmt::format("{:7.1f}{:5.1f}", patch.before.*formula, patch.after.*formula);
    };
    patches.push_back({patch.name, both(&ColourDifferences::cie76), both(&ColourDifferences::cie94),
                       both(&ColourDifferences::ciede2000), patch.is_clipped ? "clipped" : ""});
  }
  const auto cell = [](double error) { return fmt::format("{:.2f}", error); };
  std::vector<TextRow> models{{"mean CIEDE2000", "fitted", "left out"},
                              {"as shot", cell(result.error_before)}};
  for (const ModelTrial& trial : result.models.trials) {
    models.push_back({std::string(name_of(trial.fit.profile.model)), cell(trial.fitted_error),
                      cell(trial.leave_one_out_error),
                      &trial == &result.models.best() ? "chosen" : ""});
  }
  std::string text = text_table(patches, "<>>>") + '\n' + text_table(models, "<>>");
  for (const auto& [name, level, light] : result.shots) {
    if (light.across != 0 || light.down != 0 || light.outward != 0) {
      text += fmt::format(
          "Allowed for uneven light in {}: {:+.2f} stops across, {:+.2f} down, {:+.2f} outward\n",
          name, light.across, light.down, light.outward);
    }
  }
  return text + fmt::format("Wrote {}\n", result.profile.string());
}

}  // namespace stereofuse

#include "cli/sensor_pair_flags.hpp"

#include <fmt/core.h>

#include "cli/flag_groups.hpp"
#include "cli/output_summary.hpp"
#include "cli/sync_summary.hpp"

namespace stereofuse::cli {
namespace {

const char* name_of(FeatureKind kind) {
  switch (kind) {
    case FeatureKind::surf:
      return "surf";
    case FeatureKind::sift:
      return "sift";
    case FeatureKind::affine_sift:
      return "affine-sift";
    case FeatureKind::akaze:
      return "akaze";
    default:
      return "orb";
  }
}

}  // namespace

void declare_sensor_pair_flags(Flags& flags, SensorPairOptions& options) {
  using enum FeatureKind;
  declare_reading_flags(flags, options.input);
  flags.choice<std::optional<FeatureKind>>(
      "features", options.features,
      {{"auto", std::nullopt},
       {name_of(surf), surf},
       {name_of(sift), sift},
       {name_of(akaze), akaze},
       {name_of(orb), orb}},
      "The features that register the two; auto tries one kind after another (default: auto)");
  declare_ignore_flag(flags, options.exclusion_masks);
  declare_sync_flags(flags, options.sync);
  declare_excerpt_flags(flags, options.excerpt);
}

Outcome registration_outcome(const RegistrationReport& report, const std::string& moving_name,
                             const WrittenOutput& output) {
  const auto& h = report.fixed_from_moving.rows;
  Outcome outcome{
      .json = {{"homography", {{h[0], h[1], h[2]}, {h[3], h[4], h[5]}, {h[6], h[7], h[8]}}},
               {"features", name_of(report.features)},
               {"matches", report.matches},
               {"inliers", report.inliers},
               {"error_pixels", report.error_pixels},
               {"sync", sync_json(report.sync)},
               {"output", output_json(output)}}};
  outcome.summary =
      sync_text(moving_name, report.sync) +
      fmt::format("Registered by {}: {} of {} matches agree; {:.2f} pixels of error are left\n",
                  name_of(report.features), report.inliers, report.matches, report.error_pixels) +
      output_text(output);
  return outcome;
}

}  // namespace stereofuse::cli

#include "cli/fuse_summary.hpp"

#include <fmt/core.h>

#include "cli/sync_summary.hpp"

namespace stereofuse::cli {
namespace {

Outcome registration_outcome(const RegistrationReport& report, const WrittenOutput& output) {
  const auto& h = report.fixed_from_moving.rows;
  Outcome outcome{
      .json = {{"homography", {{h[0], h[1], h[2]}, {h[3], h[4], h[5]}, {h[6], h[7], h[8]}}},
               {"features", name_of(report.features)},
               {"matches", report.matches},
               {"inliers", report.inliers},
               {"error_pixels", report.error_pixels},
               {"sync", sync_json(report.sync)},
               {"output", json_from(output)}}};
  outcome.summary =
      sync_text(report.moving_name, report.sync) +
      fmt::format("Registered by {}: {} of {} matches agree; {:.2f} pixels of error are left\n",
                  name_of(report.features), report.inliers, report.matches, report.error_pixels) +
      summary_of(output);
  return outcome;
}

}  // namespace

Outcome summarise(const FuseResult& result) {
  Outcome outcome = registration_outcome(result.registration, result.output);
  outcome.json["detail_is_mono"] = result.detail_is_mono;
  outcome.json["covered_share"] = result.covered_fraction;
  outcome.summary.insert(
      0, fmt::format("The colour view covers {:.0f}% of the {}detail view\n",
                     100 * result.covered_fraction, result.detail_is_mono ? "mono " : ""));
  return outcome;
}

Outcome summarise(const RegisterResult& result) {
  Outcome outcome = registration_outcome(result.registration, result.output);
  outcome.json["crop"] = json_from(result.crop);
  return outcome;
}

}  // namespace stereofuse::cli

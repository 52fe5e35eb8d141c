#pragma once

#include <optional>
#include <span>
#include <vector>

#include "calibration/profile/chart_fit.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// A model at the stiffness that suited it best. Errors are mean CIEDE2000.
struct ModelTrial {
  ChartFit fit;
  double fitted_error = 0;
  /// Of each patch under a fit that saw it in no shot. Past 24 patches, every 24th is left out at
  /// once.
  double leave_one_out_error = 0;

  static void fields(auto& field, auto& self) {
    field("name", self.fit.profile.model);
    field("fitted", self.fitted_error);
    field("leave_one_out", self.leave_one_out_error);
  }
};

struct ModelChoice {
  std::vector<ModelTrial> trials;
  std::size_t chosen = 0;

  [[nodiscard]] const ModelTrial& best() const { return trials[chosen]; }
};

/// Tries each of `models`, simplest first. Patches left out decide the model, its stiffness, and
/// whether the light was uneven. `stated_levels` is as in `FitSettings`.
ModelChoice choose_model(std::span<const PatchSample> samples, std::span<const ProfileModel> models,
                         const std::vector<std::optional<float>>& stated_levels,
                         const JobControl& control);

}  // namespace stereofuse

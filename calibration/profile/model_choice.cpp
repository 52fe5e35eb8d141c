#include "calibration/profile/model_choice.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <iterator>
#include <numeric>

namespace stereofuse {
namespace {

// A few patches judge roughly, so more freedom must win by a margin.
constexpr double margin_for_terms = 0.98;
constexpr double margin_for_uneven_light = 0.85;
// Patches left out say nothing of colours beyond the chart's, where squares and products run wild
// and roots do not.
constexpr double margin_for_roots = 1.05;
constexpr double margin_for_polynomial = 0.8;

ModelTrial try_model(std::span<const PatchSample> samples, const FitSettings& settings,
                     const JobControl& control) {
  constexpr int folds = 24;
  control.throw_if_stopped();
  std::vector<double> errors(samples.size());
  tbb::parallel_for(0, folds, [&](int fold) {
    const auto is_kept = [&](const PatchSample& sample) { return sample.patch % folds != fold; };
    std::vector<PatchSample> kept;
    std::ranges::copy_if(samples, std::back_inserter(kept), is_kept);
    const ChartFit fit = fit_chart(kept, settings);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (!is_kept(samples[i])) {
        errors[i] = fit.error(samples[i]);
      }
    }
  });
  const auto count = static_cast<double>(samples.size());
  ModelTrial trial{.fit = fit_chart(samples, settings),
                   .leave_one_out_error = std::reduce(errors.begin(), errors.end()) / count};
  for (const PatchSample& sample : samples) {
    trial.fitted_error += trial.fit.error(sample) / count;
  }
  return trial;
}

bool beats(const ModelTrial& freer, const ModelTrial& simpler, double margin) {
  return freer.leave_one_out_error < margin * simpler.leave_one_out_error;
}

}  // namespace

ModelChoice choose_model(std::span<const PatchSample> samples, std::span<const ProfileModel> models,
                         const std::vector<std::optional<float>>& stated_levels,
                         const JobControl& control) {
  constexpr float stiff = 8;
  constexpr float supple = 2;
  // The light is judged once, by a model free enough not to blame it for the camera's hues.
  FitSettings settings{ProfileModel::root_polynomial, stiff, false, stated_levels};
  const ModelTrial evenly_lit = try_model(samples, settings, control);
  settings.fits_uneven_light = true;
  settings.fits_uneven_light =
      beats(try_model(samples, settings, control), evenly_lit, margin_for_uneven_light);

  ModelChoice choice;
  for (const ProfileModel model : models) {
    settings.model = model;
    settings.prior_precision = stiff;
    ModelTrial trial = try_model(samples, settings, control);
    if (model != ProfileModel::matrix) {
      settings.prior_precision = supple;
      const ModelTrial freer = try_model(samples, settings, control);
      trial = beats(freer, trial, margin_for_terms) ? freer : trial;
    }
    if (!choice.trials.empty() &&
        beats(trial, choice.best(),
              model == ProfileModel::polynomial ? margin_for_polynomial : margin_for_roots)) {
      choice.chosen = choice.trials.size();
    }
    choice.trials.push_back(trial);
  }
  return choice;
}

}  // namespace stereofuse

#include "stereo/colour/colour_model.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "calibration/lut/compact_lut.hpp"
#include "calibration/match/camera_fit.hpp"
#include "calibration/match/classic_transfers.hpp"
#include "calibration/match/frame_gain.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

using Analyses = std::span<const ColourEvidence* const>;

Lut3d classic_transfer(Analyses analyses, int view, int reference, const ColourOptions& options) {
  const auto pooled = [&](int of_view) {
    constexpr std::size_t max_colours = 30000;
    std::vector<Rgb> colours;
    for (const ColourEvidence* analysis : analyses) {
      const std::vector<Rgb> some =
          subsample(analysis->palettes[of_view], max_colours / analyses.size());
      colours.insert(colours.end(), some.begin(), some.end());
    }
    return colours;
  };
  const std::vector<Rgb> source = pooled(view);
  const std::vector<Rgb> target = pooled(reference);
  if (source.empty() || target.empty()) {
    return {};
  }
  switch (options.method) {
    case MatchMethod::kmeans:
      return kmeans_transfer(source, target, options.clusters);
    case MatchMethod::reinhard:
      return reinhard_transfer(source, target);
    case MatchMethod::histogram:
      return histogram_transfer(source, target);
    default:
      return mkl_transfer(source, target);
  }
}

Rgb corrected(const CameraFit& fit, std::size_t analysis, Rgb colour, Point position) {
  return with_gain(fit.colour_model.lut(colour),
                   fit.colour_model.field.at(position) * fit.gains[analysis]);
}

/// Landmarks seldom include a highlight, and a curve drawn on through a few dark ones may burn the
/// highlights out. So they are taken to agree, unless the landmarks clearly say otherwise.
void anchor_highlights(ColourSamples& samples) {
  constexpr Rgb highlight = Rgb::grey(0.95F);
  if (!samples.empty()) {
    samples.push_back({highlight, highlight, {}});
  }
}

/// Every analysis frame shows the same landmarks, with the same errors, so all count as one.
void discount_repeats(std::span<ColourSamples> frames) {
  for (ColourSamples& samples : frames) {
    for (ColourSample& sample : samples) {
      sample.weight /= static_cast<float>(frames.size());
    }
  }
}

/// Adds colours from all over the cube and the picture, with little say, as `known` corrects them
/// at the exposure of `samples`.
void add_known(const Correction& known, ColourSamples& samples) {
  constexpr float weight = 0.05F;
  ColourSamples matched = samples;
  for (ColourSample& sample : matched) {
    sample.source = known(sample.source, sample.position);
  }
  const std::optional<FrameGain> exposure = estimate_gain(matched);
  if (!exposure) {
    return;
  }
  const Size grid{37, 29};
  const Lut3d lattice(8);
  int count = 0;
  for (const Rgb node : lattice.red_fastest_nodes()) {
    // Camera models are least sure of the most vivid colours.
    const Rgb colour = mix(Rgb::grey(node.g), node, 0.6F) * 0.85F + Rgb::grey(0.05F);
    const Point position =
        normalise(point(count * 11 % grid.width, count * 13 % grid.height), grid);
    samples.push_back(
        {colour, clamp_unit(with_gain(known(colour, position), exposure->gain)), position, weight});
    ++count;
  }
}

/// The cameras' fits, each made against those of its neighbours that are there already.
class RigFit {
 public:
  RigFit(Analyses analyses, const ViewGraph& graph, int reference)
      : analyses_(analyses), graph_(graph), reference_(reference), fits_(graph.view_count) {}

  void fit(int view, const ColourModel* known) {
    constexpr std::size_t samples_for_one_frame = 10000;
    constexpr std::size_t samples_for_many = 5000;
    std::vector<ColourSamples> frames;
    frames.reserve(analyses_.size());
    for (std::size_t analysis = 0; analysis < analyses_.size(); ++analysis) {
      frames.push_back(samples(
          view, analysis, analyses_[analysis]->fine,
          analyses_.size() == 1 ? samples_for_one_frame : samples_for_many / analyses_.size()));
    }
    const bool has_dense_link = std::ranges::any_of(graph_.links, [&](const Link& link) {
      const int other = link.first == view ? link.second : link.first;
      return (link.first == view || link.second == view) && !link.is_sparse() &&
             (other == reference_ || fits_[other]);
    });
    if (!has_dense_link) {
      std::ranges::for_each(frames, anchor_highlights);
      discount_repeats(frames);
    }
    if (known != nullptr) {
      add_known(known->correction, *std::ranges::max_element(frames, {}, &ColourSamples::size));
    }
    fits_[view] = fit_camera(frames, has_dense_link ? FitFreedom::full : FitFreedom::simple);
  }

  [[nodiscard]] std::shared_ptr<const ColourModel> colour_model(int view) const {
    if (!fits_[view]) {
      return nullptr;
    }
    return make_colour_model(fits_[view]->colour_model, thumbnail_bias(view), visibility(view));
  }

 private:
  [[nodiscard]] ColourSamples samples(int view, std::size_t analysis,
                                      std::span<const ColourPairs> pairs,
                                      std::size_t maximum) const {
    std::vector<Corrector> correctors(graph_.view_count);
    correctors[reference_] = [](const Observation& seen) { return seen.colour; };
    for (int other = 0; other < graph_.view_count; ++other) {
      if (fits_[other]) {
        correctors[other] = [&fit = *fits_[other], analysis](const Observation& seen) {
          return clamp_unit(corrected(fit, analysis, seen.colour, seen.position));
        };
      }
    }
    return samples_for(view, graph_, pairs, correctors, maximum);
  }

  [[nodiscard]] Rgb thumbnail_bias(int view) const {
    constexpr std::size_t max_samples = 1000;
    constexpr float largest_bias = 0.02F;
    Rgb sum;
    float total = 0;
    for (std::size_t analysis = 0; analysis < analyses_.size(); ++analysis) {
      ColourSamples coarse = samples(view, analysis, analyses_[analysis]->coarse, max_samples);
      for (ColourSample& sample : coarse) {
        sample.source = corrected(*fits_[view], analysis, sample.source, sample.position);
      }
      if (const std::optional<FrameGain> left_over = estimate_gain(coarse)) {
        const float weight = 1 / square(left_over->uncertainty);
        sum += left_over->gain * weight;
        total += weight;
      }
    }
    return total == 0 ? Rgb::grey(1) : each_channel(sum / total, [](float gain) {
      return std::clamp(gain, 1 - largest_bias, 1 + largest_bias);
    });
  }

  [[nodiscard]] float visibility(int view) const {
    constexpr std::size_t max_samples = 400;
    std::vector<float> changes{0};
    for (std::size_t analysis = 0; analysis < analyses_.size(); ++analysis) {
      for (const ColourSample& sample :
           samples(view, analysis, analyses_[analysis]->fine, 8 + max_samples / analyses_.size())) {
        changes.push_back(static_cast<float>(
            ciede2000(lab_from_srgb(sample.source),
                      lab_from_srgb(fits_[view]->colour_model(sample.source, sample.position)))));
      }
    }
    return quantile(std::move(changes), 0.95);
  }

  Analyses analyses_;
  const ViewGraph& graph_;
  int reference_;
  std::vector<std::optional<CameraFit>> fits_;
};

}  // namespace

std::shared_ptr<const ColourModel> make_colour_model(Correction correction, Rgb thumbnail_bias,
                                                     float visibility) {
  std::string compact = compact_lut(correction.lut);
  correction.lut = expand_lut(compact);
  return std::make_shared<ColourModel>(
      ColourModel{std::move(correction), thumbnail_bias, visibility, std::move(compact)});
}

ColourModels fit_colour_models(Analyses analyses, const ViewGraph& graph,
                               const ColourOptions& options, int reference,
                               const ColourModels& known) {
  ColourModels colour_models(graph.view_count);

  if (analyses.empty() || options.method == MatchMethod::none) {
    return colour_models;
  }
  if (options.method != MatchMethod::automatic) {
    for (int view = 0; view < graph.view_count; ++view) {
      if (view != reference) {
        colour_models[view] = make_colour_model(
            {.lut = classic_transfer(analyses, view, reference, options), .strength = 1});
      }
    }
    return colour_models;
  }

  // Where links form loops, further sweeps let every view hear all its neighbours, which spreads
  // the loops' disagreement over the rig instead of piling it on the last view.
  const std::vector<int> order = graph.reached_from(reference);
  const int sweeps = graph.links.size() >= order.size() ? 3 : 1;
  RigFit rig(analyses, graph, reference);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    std::for_each(order.begin() + 1, order.end(),
                  [&](int view) { rig.fit(view, known.empty() ? nullptr : known[view].get()); });
  }
  for (const int view : order) {
    colour_models[view] = rig.colour_model(view);
  }
  return colour_models;
}

}  // namespace stereofuse

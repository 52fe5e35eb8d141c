#include "stereo/colour/signatures.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "calibration/lut/compact_lut.hpp"
#include "calibration/match/camera_fit.hpp"
#include "calibration/match/classic_transfers.hpp"
#include "calibration/match/frame_gain.hpp"
#include "core/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

using Keys = std::span<const ColourEvidence* const>;

Lut3d classic_transfer(Keys keys, int view, const ColourOptions& options) {
  const auto pooled = [&](int of_view) {
    constexpr std::size_t most_colours = 30000;
    std::vector<Rgb> colours;
    for (const ColourEvidence* key : keys) {
      const std::vector<Rgb> some = thinned(key->palettes[of_view], most_colours / keys.size());
      colours.insert(colours.end(), some.begin(), some.end());
    }
    return colours;
  };
  const std::vector<Rgb> source = pooled(view);
  const std::vector<Rgb> target = pooled(options.reference.view);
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

Rgb corrected(const CameraFit& fit, std::size_t key, Rgb colour, Point place) {
  return with_gain(fit.signature.lut(colour), fit.signature.field.at(place) * fit.gains[key]);
}

/// Landmarks seldom include a highlight, and a curve drawn on through a few dark ones may burn the
/// highlights out. So they are taken to agree, unless the landmarks clearly say otherwise.
void anchor_highlights(ColourSamples& samples) {
  constexpr Rgb highlight = Rgb::grey(0.95F);
  if (!samples.empty()) {
    samples.push_back({highlight, highlight, {}});
  }
}

/// Every key frame shows the same landmarks, with the same errors, so all count as one.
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
    sample.source = known(sample.source, sample.place);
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
    const Point place = place_of(point(count * 11 % grid.width, count * 13 % grid.height), grid);
    samples.push_back(
        {colour, clamp_unit(with_gain(known(colour, place), exposure->gain)), place, weight});
    ++count;
  }
}

/// The cameras' fits, each made against those of its neighbours that are there already.
class RigFit {
 public:
  RigFit(Keys keys, const ViewGraph& graph, int reference)
      : keys_(keys), graph_(graph), reference_(reference), fits_(graph.view_count) {}

  void fit(int view, const Signature* known) {
    constexpr std::size_t samples_for_one_key = 10000;
    constexpr std::size_t samples_for_many = 5000;
    std::vector<ColourSamples> frames;
    frames.reserve(keys_.size());
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      frames.push_back(
          samples(view, key, keys_[key]->close,
                  keys_.size() == 1 ? samples_for_one_key : samples_for_many / keys_.size()));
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
    fits_[view] = fit_camera(frames, has_dense_link ? CameraModel::full : CameraModel::simple);
  }

  [[nodiscard]] std::shared_ptr<const Signature> signature(int view) const {
    if (!fits_[view]) {
      return nullptr;
    }
    return make_signature(fits_[view]->signature, glance_bias(view), visibility(view));
  }

 private:
  [[nodiscard]] ColourSamples samples(int view, std::size_t key, std::span<const ColourPairs> pairs,
                                      std::size_t most) const {
    std::vector<Corrector> correctors(graph_.view_count);
    correctors[reference_] = [](const Sighting& seen) { return seen.colour; };
    for (int other = 0; other < graph_.view_count; ++other) {
      if (fits_[other]) {
        correctors[other] = [&fit = *fits_[other], key](const Sighting& seen) {
          return clamp_unit(corrected(fit, key, seen.colour, seen.place));
        };
      }
    }
    return samples_for(view, graph_, pairs, correctors, most);
  }

  [[nodiscard]] Rgb glance_bias(int view) const {
    constexpr std::size_t most_samples = 1000;
    constexpr float largest_bias = 0.02F;
    Rgb sum;
    float total = 0;
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      ColourSamples glance = samples(view, key, keys_[key]->glance, most_samples);
      for (ColourSample& sample : glance) {
        sample.source = corrected(*fits_[view], key, sample.source, sample.place);
      }
      if (const std::optional<FrameGain> left_over = estimate_gain(glance)) {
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
    constexpr std::size_t most_samples = 400;
    std::vector<float> changes{0};
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      for (const ColourSample& sample :
           samples(view, key, keys_[key]->close, 8 + most_samples / keys_.size())) {
        changes.push_back(static_cast<float>(
            ciede2000(lab_from_srgb(sample.source),
                      lab_from_srgb(fits_[view]->signature(sample.source, sample.place)))));
      }
    }
    return quantile(std::move(changes), 0.95);
  }

  Keys keys_;
  const ViewGraph& graph_;
  int reference_;
  std::vector<std::optional<CameraFit>> fits_;
};

}  // namespace

std::shared_ptr<const Signature> make_signature(Correction correction, Rgb glance_bias,
                                                float visibility) {
  std::string compact = compact_lut(correction.lut);
  correction.lut = expand_lut(compact);
  return std::make_shared<Signature>(
      Signature{std::move(correction), glance_bias, visibility, std::move(compact)});
}

Signatures fit_signatures(Keys keys, const ViewGraph& graph, const ColourOptions& options,
                          const Signatures& known) {
  Signatures signatures(graph.view_count);
  const int reference = options.reference.view;
  if (keys.empty() || options.method == MatchMethod::none) {
    return signatures;
  }
  if (options.method != MatchMethod::automatic) {
    for (int view = 0; view < graph.view_count; ++view) {
      if (view != reference) {
        signatures[view] =
            make_signature({.lut = classic_transfer(keys, view, options), .strength = 1});
      }
    }
    return signatures;
  }

  // Where links form loops, further sweeps let every view hear all its neighbours, which spreads
  // the loops' disagreement over the rig instead of piling it on the last view.
  const std::vector<int> order = graph.reached_from(reference);
  const int sweeps = graph.links.size() >= order.size() ? 3 : 1;
  RigFit rig(keys, graph, reference);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    std::for_each(order.begin() + 1, order.end(),
                  [&](int view) { rig.fit(view, known.empty() ? nullptr : known[view].get()); });
  }
  for (const int view : order) {
    signatures[view] = rig.signature(view);
  }
  return signatures;
}

}  // namespace stereofuse

#include "fusion/blend/colourise.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "core/image/filters.hpp"
#include "core/image/generate.hpp"
#include "core/statistics.hpp"
#include "fusion/local/edge_smoother.hpp"

namespace stereofuse {
namespace {

/// The mean of the values that lie fairly near and have a like level, edges between or not: the
/// best guess for a surface of which nothing is known.
Image<Weighted> bilateral_grid_mean(const Image<Weighted>& values, const Image<float>& levels) {
  constexpr int level_count = 24;
  const Size cells = proxy_size(values.size(), 32 * 24);
  std::vector<Image<Weighted>> layers(level_count + 1, Image<Weighted>(cells));
  const float cell_fraction =
      static_cast<float>(cells.area()) / static_cast<float>(values.size().area());
  const auto for_each_pixel = [&](auto visit) {
    for (int y = 0; y < values.height(); ++y) {
      for (int x = 0; x < values.width(); ++x) {
        const float level = clamp_unit(levels(x, y)) * (level_count - 0.001F);
        visit(x, y, static_cast<int>(level), level - std::floor(level));
      }
    }
  };
  for_each_pixel([&](int x, int y, int layer, float fraction) {
    const int column = x * cells.width / values.width();
    const int row = y * cells.height / values.height();
    layers[layer](column, row) =
        layers[layer](column, row) + values(x, y) * ((1 - fraction) * cell_fraction);
    layers[layer + 1](column, row) =
        layers[layer + 1](column, row) + values(x, y) * (fraction * cell_fraction);
  });
  for (Image<Weighted>& layer : layers) {
    cv::Mat broad;
    cv::GaussianBlur(as_mat(layer), broad, {0, 0}, 6);
    cv::GaussianBlur(as_mat(layer), as_mat(layer), {0, 0}, 1.5);
    as_mat(layer) += broad * 0.1;
  }
  Image<Weighted> result(values.size());
  for_each_pixel([&](int x, int y, int layer, float fraction) {
    const Point cell = pixel_at(normalise(point(x, y), values.size()), cells);
    result(x, y) = layers[layer].interpolate(cell) * (1 - fraction) +
                   layers[layer + 1].interpolate(cell) * fraction;
  });
  return result;
}

/// A guided filter's coefficients: `change` as a line in `guide` around each pixel.
ColourLayer guided_filter_coefficients(const Proxy& change, const Image<float>& guide) {
  const auto averaged = [](auto image) { return box_mean(std::move(image), 3); };
  Proxy products(change.size());
  std::ranges::transform(change.pixels(), guide.pixels(), products.pixels().begin(),
                         [](Rgb value, float level) { return value * level; });
  const Image<float> level = averaged(guide);
  const Image<float> level_square = averaged(guide.map(square<float>));
  ColourLayer layer{averaged(change), averaged(std::move(products))};
  const float faint = 1e-3F;
  for (std::size_t i = 0; i < level.pixels().size(); ++i) {
    const float mean = level.pixels()[i];
    Rgb& offset = layer.offset.pixels()[i];
    Rgb& slope = layer.slope.pixels()[i];
    slope =
        (slope - offset * mean) / (std::max(level_square.pixels()[i] - square(mean), 0.F) + faint);
    offset = offset - slope * mean;
  }
  return {averaged(std::move(layer.offset)), averaged(std::move(layer.slope))};
}

/// What the colour picture shows less what the detail picture does, and how far to believe it.
Image<Weighted> differences(const Overlay& soft, const Correspondence& likeness,
                            ToneRelation tones) {
  // A slip or an occlusion shows as more disagreement than the rest of the picture has.
  const Image<float> discord = box_mean(
      generate(soft.detail.size(),
               [&](int x, int y) { return square(luma(soft.colour(x, y) - soft.detail(x, y))); }),
      3);
  constexpr std::size_t max_samples = 5003;
  const float always_tolerated = 0.03F;
  const float tolerated =
      8 * median(subsample(discord.pixels(), max_samples)) + square(always_tolerated);
  return generate(discord.size(), [&](int x, int y) {
    const Correspondence::Match& match = likeness.matches(x, y);
    // Sensors differ in how bright they see a strong colour, so a like pattern is enough.
    const float weight = tones == ToneRelation::unlike
                             ? 1
                             : std::lerp(0.05F, 1.F, match.similarity) *
                                   std::max(inlier_weight(discord(x, y) / tolerated),
                                            0.3F * match.texture * square(match.similarity));
    return Weighted{soft.colour(x, y) - soft.detail(x, y), 1} * (weight * match.consistency);
  });
}

/// Each point's difference from its own surface, or failing that from surfaces as bright.
Proxy spread_over_surfaces(const Image<Weighted>& found, const Proxy& guide) {
  const EdgeSmoother spread(guide, 0.012F);
  const float side = std::sqrt(static_cast<float>(found.size().area()));
  const Image<Weighted> near = spread(found, 3.F);
  const Image<Weighted> wide = spread(found, side / 4);
  const Image<Weighted> far = bilateral_grid_mean(found, guide.map(luma));
  return generate(found.size(), [&](int x, int y) {
    return near(x, y).mean(wide(x, y).mean(far(x, y).mean({}, 1e-6F), 0.003F), 0.001F);
  });
}

/// The colour picture as a layer of its own. A line in its own luma sharpens each edge to the
/// detail picture's, and mends a slight slip.
ColourLayer layer_of(const Proxy& colour, ToneRelation tones) {
  if (tones == ToneRelation::unlike) {
    return {colour, Proxy(colour.size(), Rgb::grey(-1))};
  }
  const Image<float> levels = colour.map(luma);
  ColourLayer layer{colour.map(without_luma)};
  layer.slope = guided_filter_coefficients(layer.offset, levels).slope;
  for (std::size_t i = 0; i < levels.pixels().size(); ++i) {
    layer.offset.pixels()[i] += layer.slope.pixels()[i] * -levels.pixels()[i];
  }
  return layer;
}

}  // namespace

void colourise(const ColourSource& source, const Frame& grey) {
  const Size coarse = source.overlay.colour.size();
  const Size size = source.blending_size;
  const Image<float> levels = make_grey_proxy(grey, size);
  const Proxy guide = resampled(levels, coarse).map(Rgb::grey);
  Overlay soft{guide, source.overlay.colour, source.overlay.covered};
  soft.detail = equally_soft_detail(soft);
  const Image<Weighted> found = differences(soft, source.likeness, source.tones);
  const bool is_alike = source.tones == ToneRelation::alike;
  const Proxy guessed = spread_over_surfaces(found, guide);
  const ColourLayer guess = guided_filter_coefficients(
      is_alike ? guessed.map(without_luma) : guessed, soft.detail.map(luma));

  ColourLayer layer{resampled(guess.offset, size), resampled(guess.slope, size)};
  ColourLayer seen = layer_of(source.colour, source.tones);
  const Image<Point> pixels = source.map.pixels(size, source.colour.size());
  // Where the layer is the picture itself, it must not be softened.
  seen = {is_alike ? pixels.map([&](Point at) { return seen.offset.interpolate(at); })
                   : fetched(seen.offset, pixels),
          pixels.map([&](Point at) { return seen.slope.interpolate(at); })};
  const Image<float> trust = resampled(box_mean(found.map([](const Weighted& value) {
                                         return smooth_step(0.15F, 0.6F, value.weight);
                                       }),
                                                3),
                                       size);
  const Image<float> apart = generate(size, [&](int x, int y) {
    const Rgb step = seen.offset(x, y) - layer.offset(x, y) +
                     (seen.slope(x, y) - layer.slope(x, y)) * levels(x, y);
    return dot(step, step);
  });
  // The guess is the smoother, so it stands where the two differ by no more than noise.
  const float noise = is_alike ? 3.F * median(subsample(apart.pixels(), 5003)) + 1e-9F : 1e-9F;
  for (std::size_t i = 0; i < trust.pixels().size(); ++i) {
    const float fraction = trust.pixels()[i] * apart.pixels()[i] / (apart.pixels()[i] + noise);
    layer.offset.pixels()[i] = mix(layer.offset.pixels()[i], seen.offset.pixels()[i], fraction);
    layer.slope.pixels()[i] = mix(layer.slope.pixels()[i], seen.slope.pixels()[i], fraction);
  }
  add_layer(layer, grey);
}

}  // namespace stereofuse

#include "fusion/local/guided_blend.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"
#include "fusion/flow/dense_flow.hpp"
#include "fusion/local/edge_smoother.hpp"

namespace stereofuse {
namespace {

DenseFlow flow_between(const Proxy& detail, const Overlay& overlay) {
  Image<float> first = detail.map(luma);
  Image<float> second = overlay.colour.map(luma);
  // Beyond its edge the colour picture is streaks, which would drag the flow along.
  as_mat(first).copyTo(as_mat(second), ~as_mat(overlay.covered));
  const auto bytes = [](float level) { return static_cast<std::uint8_t>(255 * clamp_unit(level)); };
  return find_flow(first.map(bytes), second.map(bytes), FlowEffort::thorough);
}

/// What the colour picture shows at each point less what the detail picture does, and how far to
/// believe it.
Image<Weighted> differences(const Proxy& soft, const Overlay& overlay, DetailKind kind) {
  const DenseFlow flow = flow_between(soft, overlay);
  const Size size = soft.size();
  Image<Point> positions(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      positions(x, y) = point(x, y) + flow.forward(x, y);
    }
  }
  Proxy difference(size);
  cv::remap(as_mat(overlay.colour), as_mat(difference), as_mat(positions), cv::noArray(),
            cv::INTER_CUBIC, cv::BORDER_REPLICATE);
  as_mat(difference) -= as_mat(soft);
  cv::Mat seen;
  cv::erode(as_mat(overlay.covered), seen, cv::Mat());
  cv::remap(cv::Mat(seen.clone()), seen, as_mat(positions), cv::noArray(), cv::INTER_NEAREST);

  // A slip or an occlusion shows as more disagreement than the rest of the picture has.
  const Image<float> discord = difference.map([&](Rgb apart) {
    return kind == DetailKind::mono ? square(luma(apart)) : dot(apart, apart) / 3;
  });
  cv::GaussianBlur(as_mat(discord), as_mat(discord), {5, 5}, 0.8);
  constexpr std::size_t max_samples = 5003;
  constexpr float always_tolerated = 0.03F;
  const float tolerated =
      8 * median(subsample(discord.pixels(), max_samples)) + square(always_tolerated);

  Image<Weighted> weighted(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const float weight = seen.at<std::uint8_t>(y, x) == 0
                               ? 0
                               : flow.confidence(x, y) * inlier_weight(discord(x, y) / tolerated);
      weighted(x, y) = {difference(x, y) * weight, weight};
    }
  }
  return weighted;
}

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
  const auto averaged = [&](auto image) {
    cv::blur(as_mat(image), as_mat(image), {3, 3});
    return image;
  };
  Proxy products(change.size());
  std::ranges::transform(change.pixels(), guide.pixels(), products.pixels().begin(),
                         [](Rgb value, float level) { return value * level; });
  const Image<float> level = averaged(guide);
  const Image<float> level_square = averaged(guide.map(square<float>));
  ColourLayer layer{averaged(change), averaged(std::move(products))};
  constexpr float faint = 1e-3F;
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

}  // namespace

ColourLayer blend_colour(const Overlay& overlay, DetailKind kind) {
  const Proxy soft = equally_soft_detail(overlay);
  const Image<Weighted> found = differences(soft, overlay, kind);
  const EdgeSmoother spread(overlay.detail, 3.F / 255);
  const float unit = std::sqrt(static_cast<float>(soft.size().area())) / 400;
  const Image<Weighted> wide = spread(found, 100 * unit);
  constexpr float little_agreement = 0.1F;
  Proxy change = wide.map([](const Weighted& value) { return value.mean({}, little_agreement); });
  if (kind == DetailKind::mono) {
    // Any evidence nearby is better than a guess from further off.
    const Image<Weighted> near = spread(found, 3);
    const Image<Weighted> far = bilateral_grid_mean(found, soft.map(luma));
    for (std::size_t i = 0; i < change.pixels().size(); ++i) {
      const Rgb guess = wide.pixels()[i].mean(far.pixels()[i].mean({}, 1e-6F), 0.003F);
      const Rgb colour = near.pixels()[i].mean(guess, 0.001F);
      change.pixels()[i] = colour + Rgb::grey(luma(change.pixels()[i]) - luma(colour));
    }
  }
  return guided_filter_coefficients(change, soft.map(luma));
}

}  // namespace stereofuse

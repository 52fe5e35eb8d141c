#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "core/image/filters.hpp"
#include "stereo/depth/disparity.hpp"

namespace stereofuse {
namespace {

/// How much a pixel counts for another, by their `colour_distance`.
using LikenessTable = std::array<float, 3 * 255 + 1>;

LikenessTable likeness_table(float tolerance) {
  LikenessTable table{};
  for (std::size_t apart = 0; apart < table.size(); ++apart) {
    table[apart] = std::exp(-static_cast<float>(apart) / tolerance) + 1e-6F;
  }
  return table;
}

/// Each gap in a row takes the further of its two ends, and a row with no match its neighbour.
void fill_from_background(DisparityMap& map) {
  const int width = map.disparity.width();
  std::vector<int> matched_rows;
  for (int y = 0; y < map.disparity.height(); ++y) {
    float* const row = &map.disparity(0, y);
    float before = std::numeric_limits<float>::infinity();
    int gap = 0;
    for (int x = 0; x < width; ++x) {
      if (map.confidence(x, y) > 0) {
        std::fill(row + gap, row + x, std::min(before, row[x]));
        before = row[x];
        gap = x + 1;
      }
    }
    std::fill(row + gap, row + width, gap > 0 ? before : 0);
    if (gap > 0) {
      matched_rows.push_back(y);
    }
  }
  for (int y = 0; y < map.disparity.height() && !matched_rows.empty(); ++y) {
    if (const int source =
            *std::min(std::ranges::lower_bound(matched_rows, y), matched_rows.end() - 1);
        source != y) {
      std::copy_n(&map.disparity(0, source), width, &map.disparity(0, y));
    }
  }
}

/// The greatest less the least value within `radius`.
Image<float> local_spread(const Image<float>& values, int radius) {
  Image<float> spread(values.size());
  cv::morphologyEx(as_mat(values), as_mat(spread), cv::MORPH_GRADIENT,
                   cv::Mat::ones(2 * radius + 1, 2 * radius + 1, CV_8U));
  return spread;
}

struct MedianWindow {
  static constexpr int taps = 2;  ///< To each side.
  int spacing;
  float guessed;  ///< The weight of a pixel that was not matched.
};

/// Gives the pixels that are `wanted` the median of those around, weighted by their likeness.
void take_weighted_medians(DisparityMap& map, MedianWindow window, auto wanted) {
  static const LikenessTable likeness = likeness_table(10.F);
  const Size size = map.disparity.size();
  const Image<float> before = map.disparity;
  const float least = std::floor(std::ranges::min(before.pixels()));
  const auto bin_count = static_cast<std::size_t>(std::ranges::max(before.pixels()) - least) + 1;
  const int reach = MedianWindow::taps * window.spacing;
  tbb::parallel_for(0, size.height, [&](int y) {
    struct Bin {
      float weight = 0;
      float sum = 0;
    };
    std::vector<Bin> bins(bin_count);
    const auto first_within = [&](int middle) {
      return middle - std::min(MedianWindow::taps, middle / window.spacing) * window.spacing;
    };
    for (int x = 0; x < size.width; ++x) {
      if (!wanted(x, y)) {
        continue;
      }
      std::ranges::fill(bins, Bin{});
      float total = 0;
      for (int row = first_within(y); row <= std::min(y + reach, size.height - 1);
           row += window.spacing) {
        for (int column = first_within(x); column <= std::min(x + reach, size.width - 1);
             column += window.spacing) {
          const int at = row * size.width + column;
          const float weight =
              likeness[colour_distance(map.colours, at, map.colours, y * size.width + x)] *
              (map.confidence.pixels()[at] > 0 ? 1 : window.guessed);
          const float value = before.pixels()[at];
          Bin& bin = bins[static_cast<int>(value - least)];
          bin = {bin.weight + weight, bin.sum + weight * value};
          total += weight;
        }
      }
      float rest = total / 2;
      const Bin& middle =
          *std::ranges::find_if(bins, [&](const Bin& bin) { return (rest -= bin.weight) <= 0; });
      if (const float value = middle.sum / middle.weight; std::abs(value - before(x, y)) > 1) {
        map.disparity(x, y) = value;
      }
    }
  });
}

/// Evens out the steps and the noise within each surface.
void smooth_surfaces(Image<float>& disparity) {
  cv::Mat smooth;
  cv::bilateralFilter(as_mat(disparity), smooth, 5, 0.7, 3);
  smooth.copyTo(as_mat(disparity));
}

}  // namespace

void complete(DisparityMap& map) {
  fill_from_background(map);
  // First widely, against the streaks that rows leave, and then closely around each step.
  take_weighted_medians(map, {.spacing = std::max(1, map.disparity.width() / 60), .guessed = 0.5F},
                        [&](int x, int y) { return map.confidence(x, y) == 0; });
  const Image<float> spread = local_spread(map.disparity, 2);
  take_weighted_medians(map, {.spacing = 2, .guessed = 1},
                        [&](int x, int y) { return spread(x, y) > 2; });
  cv::medianBlur(as_mat(map.disparity), as_mat(map.disparity), 3);
  smooth_surfaces(map.disparity);
}

DisparityMap enlarged(const DisparityMap& map, const Proxy& picture) {
  const Size size = picture.size();
  const Size small = map.disparity.size();
  DisparityMap large{resampled(map.disparity, size), Image<float>(size), bytes_of(picture)};
  // Interpolation would lend a guess its neighbour's confidence.
  cv::resize(as_mat(map.confidence), as_mat(large.confidence), {size.width, size.height}, 0, 0,
             cv::INTER_NEAREST_EXACT);
  const ColourBytes colours = bytes_of(resampled(picture, small));
  // Interpolation would put a ramp between two surfaces, so there each pixel joins the one that it
  // is most like.
  const Image<float> spread = local_spread(map.disparity, 1);
  tbb::parallel_for(0, size.height, [&](int y) {
    const int row = (2 * y + 1) * small.height / (2 * size.height);
    for (int x = 0; x < size.width; ++x) {
      const int column = (2 * x + 1) * small.width / (2 * size.width);
      if (spread(column, row) < 2) {
        continue;
      }
      const Point at = pixel_at(normalise(point(x, y), size), small);
      float least = std::numeric_limits<float>::max();
      for (int v = std::max(row - 1, 0); v <= std::min(row + 1, small.height - 1); ++v) {
        for (int u = std::max(column - 1, 0); u <= std::min(column + 1, small.width - 1); ++u) {
          const float cost = static_cast<float>(colour_distance(large.colours, y * size.width + x,
                                                                colours, v * small.width + u)) +
                             8 * squared_length(point(u, v) - at);
          if (cost < least) {
            least = cost;
            large.disparity(x, y) = map.disparity(u, v);
          }
        }
      }
    }
  });
  // Noise frays those choices.
  cv::medianBlur(as_mat(large.disparity), as_mat(large.disparity), 5);
  as_mat(large.disparity) *= static_cast<double>(size.width) / small.width;
  return large;
}

}  // namespace stereofuse

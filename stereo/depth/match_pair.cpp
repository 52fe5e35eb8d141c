#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/calib3d.hpp>
#include <vector>

#include "core/image/filters.hpp"
#include "core/image/generate.hpp"
#include "core/statistics.hpp"
#include "stereo/depth/disparity.hpp"

namespace stereofuse {
namespace {

/// Where pixel `x` of a view lies in the other one, to the nearest pixel.
int column_across(int x, float disparity, int view) {
  return cvRound(static_cast<float>(x) - static_cast<float>(1 - 2 * view) * disparity);
}

PairDisparity confirmed_matches(std::array<ColourBytes, 2> pictures, SearchRange range,
                                ColourCost colour_cost, int max_speck) {
  const std::array<RowMatches, 2> found = match_rows(pictures[0], pictures[1], range, colour_cost);
  const Size size = pictures[0][0].size();
  PairDisparity pair;
  for (const int view : {0, 1}) {
    DisparityMap& map =
        pair[view] = {found[view].disparity, Image<float>(size), std::move(pictures[view])};
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const int there = column_across(x, map.disparity(x, y), view);
        const float margin = found[view].margin(x, y);
        if (there >= 0 && there < size.width && margin > 0.03F &&
            std::abs(found[1 - view].disparity(there, y) - map.disparity(x, y)) < 1.F) {
          map.confidence(x, y) = std::min(2 * margin, 1.F);
        }
      }
    }
    drop_specks(map, max_speck);
  }
  return pair;
}

using Histogram = std::array<double, 256>;

/// Gives the codes that `own` counts the distribution of `target`.
void match_histogram(Image<std::uint8_t>& codes, Histogram own, Histogram target) {
  for (Histogram* counts : {&own, &target}) {
    // A little of every code keeps the curve from steps where there is no evidence.
    const double each = (std::reduce(counts->begin(), counts->end()) + 1) / 256 / 100;
    std::ranges::transform(*counts, counts->begin(), [&](double count) { return count + each; });
    std::partial_sum(counts->begin(), counts->end(), counts->begin());
  }
  cv::Mat_<std::uint8_t> table(1, 256);
  for (int code = 0; code < 256; ++code) {
    const double rank = (own[code] + (code > 0 ? own[code - 1] : 0)) / 2;
    table(code) =
        cv::saturate_cast<std::uint8_t>(std::ranges::lower_bound(target, rank) - target.begin());
  }
  cv::LUT(as_mat(codes), table, as_mat(codes));
}

/// Gives `right` the left view's tones, over the pixels that `rough` pairs, or else over all.
void match_tones(ColourBytes& right, const PairDisparity& rough) {
  const DisparityMap& left = rough[0];
  const bool is_paired = !left.confidence.empty();
  for (int channel = 0; channel < 3; ++channel) {
    Histogram own{};
    Histogram target{};
    for (int y = 0; y < left.colours[0].height(); ++y) {
      for (int x = 0; x < left.colours[0].width(); ++x) {
        if (!is_paired || left.confidence(x, y) > 0) {
          ++target[left.colours[channel](x, y)];
          ++own[rough[1].colours[channel](is_paired ? column_across(x, left.disparity(x, y), 0) : x,
                                          y)];
        }
      }
    }
    match_histogram(right[channel], own, target);
  }
}

/// How far down the right picture shows each part, as a fraction of the height on a coarse grid.
/// Even a quarter of a pixel spoils the match of level edges, and no rig is better than that
/// everywhere. It is one step of Lucas and Kanade's method, on level edges only, where a slip along
/// the row does not show.
Image<float> row_offsets(const ColourBytes& left, const ColourBytes& right,
                         const DisparityMap& rough) {
  const Size size = proxy_size(left[1].size(), 60000);
  const auto levels = [&](const ColourBytes& picture) {
    return gaussian_mean(
        resampled(picture[1], size).map([](std::uint8_t code) { return static_cast<float>(code); }),
        0.7);
  };
  const Image<float> own = levels(left);
  const Image<float> other = levels(right);
  const float scale = static_cast<float>(size.width) / static_cast<float>(rough.disparity.width());
  const Image<float> disparity = resampled(rough.disparity, size);
  const Image<float> confidence = resampled(rough.confidence, size);
  Image<float> error = generate(size, [&](int x, int y) {
    return own(x, y) - other.interpolate(point(x, y) - Point{scale * disparity(x, y), 0});
  });
  as_mat(error) -= as_mat(box_mean(error, 7));
  Image<Point> sums(size);
  for (int y = 1; y + 1 < size.height; ++y) {
    for (int x = 1; x + 1 < size.width; ++x) {
      const float across = (own(x + 1, y) - own(x - 1, y)) / 2;
      const float down =
          (own(x, y + 1) - own(x, y - 1) + error(x, y - 1) * 0.5F - error(x, y + 1) * 0.5F) / 2;
      sums(x, y) = Point{error(x, y), down} *
                   (confidence(x, y) * down /
                    (4.F * square(across) + square(down) + 4 * square(error(x, y)) + 6));
    }
  }
  return gaussian_mean(resampled(sums, {std::min(16, size.width), std::min(12, size.height)}), 1.5)
      .map([&](Point sum) {
        // The weights favour small errors, and so the step falls short by about a half.
        return 2 * sum.x / (sum.y + 1e-3F) / static_cast<float>(size.height);
      });
}

void level_rows(ColourBytes& picture, const Image<float>& offsets) {
  constexpr double harmless_pixels = 0.15;
  const Size size = picture[0].size();
  if (cv::norm(as_mat(offsets), cv::NORM_INF) * size.height < harmless_pixels) {
    return;
  }
  const Image<float> down = resampled(offsets, size);
  for (Image<std::uint8_t>& plane : picture) {
    plane = generate(size, [&](int x, int y) {
      const float offset = std::clamp(down(x, y) * static_cast<float>(size.height), -1.F, 1.F);
      const float above = plane(x, std::max(y - 1, 0));
      const float here = plane(x, y);
      const float below = plane(x, std::min(y + 1, size.height - 1));
      return cv::saturate_cast<std::uint8_t>(
          here + offset * (below - above + offset * (above - 2 * here + below)) / 2);
    });
  }
}

void shrink(std::array<ColourBytes, 2>& pictures, Size size) {
  for (ColourBytes& picture : pictures) {
    for (Image<std::uint8_t>& plane : picture) {
      if (plane.size() != size) {
        plane = resampled(plane, size);
      }
    }
  }
}

/// About `area` pixels of the picture, but no more than it has, in whole blocks of the matcher's.
Size in_whole_blocks(Size picture, int area) {
  const Size wanted = proxy_size(picture, area);
  const auto whole = [](int length) {
    return std::max(1, (length + matching_block / 2) / matching_block) * matching_block;
  };
  return {std::min(picture.width, whole(wanted.width) - 1),
          std::min(picture.height, whole(wanted.height))};
}

/// The right map keeps that view's own colours.
PairDisparity first_look(std::array<ColourBytes, 2> pictures, ColourCost colour_cost) {
  constexpr double max_fraction = 0.3;
  // Any smaller, and a small, near subject would be lost, and with it its part of the range.
  constexpr int max_width = 3 * matching_block - 1;
  const Size size = pictures[0][0].size();
  const int width = std::min(size.width, max_width);
  const Size small{width, std::max(1, size.height * width / size.width)};
  shrink(pictures, small);
  PairDisparity unpaired{
      {{.colours = std::move(pictures[0])}, {.colours = std::move(pictures[1])}}};
  ColourBytes levelled = unpaired[1].colours;
  match_tones(levelled, unpaired);
  const auto reach = static_cast<int>(max_fraction * width);
  PairDisparity rough = confirmed_matches({unpaired[0].colours, std::move(levelled)},
                                          {-reach, reach}, colour_cost, 20);
  rough[1].colours = std::move(unpaired[1].colours);
  return rough;
}

/// What a small map holds, with room to spare, for a picture `enlargement` times as wide.
SearchRange range_around(const DisparityMap& rough, float enlargement) {
  constexpr float spare = 1.5F;
  double min = 0;
  double max = 0;
  cv::minMaxIdx(as_mat(rough.disparity), &min, &max, nullptr, nullptr,
                as_mat(rough.confidence) > 0.3F);
  return {cvFloor((min - spare) * enlargement) - 1, cvCeil((max + spare) * enlargement) + 1};
}

}  // namespace

void drop_specks(DisparityMap& map, int max_area) {
  constexpr int steps = 8;
  constexpr int none = -32768;
  cv::Mat_<short> fixed_point;
  as_mat(map.disparity).convertTo(fixed_point, CV_16S, steps);
  fixed_point.setTo(none, as_mat(map.confidence) == 0);
  cv::filterSpeckles(fixed_point, none, max_area, 1.5 * steps);
  as_mat(map.confidence).setTo(0, fixed_point == none);
}

ColourBytes bytes_of(const Proxy& picture) {
  cv::Mat bytes;
  as_mat(picture).convertTo(bytes, CV_8U, 255);
  ColourBytes planes;
  planes.fill(Image<std::uint8_t>(picture.size()));
  std::array mats{as_mat(planes[0]), as_mat(planes[1]), as_mat(planes[2])};
  cv::split(bytes, mats.data());
  return planes;
}

PairDisparity match_pair(const Proxy& left, const Proxy& right, const MatchingOptions& options) {
  const Size size = options.area ? in_whole_blocks(left.size(), *options.area) : left.size();
  std::array pictures{bytes_of(left), bytes_of(right)};
  shrink(pictures, size);

  // A first look finds the range, and how the colours differ.
  PairDisparity rough = first_look(pictures, options.colour_cost);
  const int width = rough[0].disparity.width();
  if (options.area && width == size.width) {
    return rough;
  }
  match_tones(pictures[1], rough);
  level_rows(pictures[1], row_offsets(pictures[0], pictures[1], rough[0]));

  const auto range_at = [&](Size searched) {
    const auto [min, max] =
        range_around(rough[0], static_cast<float>(searched.width) / static_cast<float>(width));
    return SearchRange{std::max(min, 1 - searched.width), std::min(max, searched.width - 1)};
  };
  constexpr double max_costs = 2e8;
  const auto [min, max] = range_at(size);
  const double excess = static_cast<double>(size.area()) * (max - min + 1) / max_costs;
  const Size searched = excess > 1
                            ? proxy_size(size, static_cast<int>(static_cast<double>(size.area()) /
                                                                square(std::cbrt(excess))))
                            : size;
  shrink(pictures, searched);
  return confirmed_matches(std::move(pictures), range_at(searched), options.colour_cost,
                           static_cast<int>(searched.area() / 8000));
}

}  // namespace stereofuse

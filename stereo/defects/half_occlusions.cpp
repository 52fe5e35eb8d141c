#include "stereo/defects/half_occlusions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <opencv2/core.hpp>
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"
#include "fusion/features/brightness_ranks.hpp"
#include "fusion/flow/rough_map.hpp"
#include "stereo/depth/semi_global.hpp"

namespace stereofuse {
namespace {

constexpr int video_area = 384 * 216;
constexpr int still_area = 540 * 360;
/// Pixels in a row that make a surface, and that stand for its colour.
constexpr int min_run = 5;

/// One eye, with its rows laid on the other's.
struct Eye {
  Proxy colours;
  Image<float> grey;  ///< Negative where nothing is to be seen.
};

Eye rectified(const Frame& frame, Size size, const CoordinateMap& source,
              const ExclusionMask& excluded) {
  const Proxy picture = make_proxy(frame, size);
  const RoughMap map(source, size);
  Eye eye{Proxy(size), Image<float>(size)};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Point at = map(point(x, y));
      eye.colours(x, y) = picture.interpolate(at);
      const bool is_seen = picture.contains(at) && !excluded.covers(normalise(at, size));
      eye.grey(x, y) = is_seen ? luma(eye.colours(x, y)) : -1;
    }
  }
  return eye;
}

template <typename Pixel>
Image<Pixel> mirrored(Image<Pixel> image) {
  for (int y = 0; y < image.height(); ++y) {
    std::ranges::reverse(image.pixels().subspan(y * image.width(), image.width()));
  }
  return image;
}

struct Run {
  int first = 0;
  int last = 0;
};

/// The stretches of a row that lie on one surface which both eyes see.
std::vector<Run> surfaces_in(int y, const Image<float>& there, const Image<float>& back) {
  const auto is_matched = [&](int x) {
    const int arrival = cvRound(static_cast<float>(x) - there(x, y));
    return arrival >= 0 && arrival < there.width() &&
           std::abs(there(x, y) - back(arrival, y)) < 0.85F &&
           std::abs(there(x + 1, y) - there(x - 1, y)) < 1;
  };
  std::vector<Run> runs;
  for (int x = 1, first = 1; x < there.width(); ++x) {
    if (x == there.width() - 1 || !is_matched(x)) {
      if (x - first >= min_run) {
        runs.push_back({first, x - 1});
      }
      first = x + 1;
    }
  }
  return runs;
}

/// From 1 where the strip between two surfaces looks like the right one to -1 for the left.
std::optional<float> similarity_to_right(const Eye& eye, int y, int left_end, int right_start) {
  constexpr float faint = 0.03F;
  for (int x = left_end; x <= right_start; ++x) {
    if (eye.grey(x, y) < 0) {
      return std::nullopt;
    }
  }
  const auto mean = [&](int first, int count) {
    Rgb sum;
    for (int x = first; x < first + count; ++x) {
      sum += eye.colours(x, y);
    }
    return sum / static_cast<float>(count);
  };
  const Rgb strip = mean(left_end + 1, right_start - left_end - 1);
  const auto distance = [&](Rgb side) { return std::sqrt(dot(side - strip, side - strip)); };
  const float left = distance(mean(left_end + 1 - min_run, min_run));
  const float right = distance(mean(right_start, min_run));
  return (left - right) / (left + right + faint);
}

/// Neighbouring rows tell the same tale, so each cell of a grid has one vote.
void add_votes(const Eye& eye, const Image<float>& there, const Image<float>& back,
               std::vector<float>& votes) {
  constexpr int cell_side = 12;
  constexpr float min_step = 2.5F;  // Smaller ones are mostly slanted surfaces.
  constexpr float slack = 12;
  struct Cell {
    float sum = 0;
    float count = 0;
  };
  Image<Cell> cells({there.width() / cell_side + 1, there.height() / cell_side + 1});
  for (int y = 0; y < there.height(); ++y) {
    const std::vector<Run> runs = surfaces_in(y, there, back);
    for (std::size_t i = 1; i < runs.size(); ++i) {
      const int left = runs[i - 1].last;
      const int right = runs[i].first;
      const float step = there(right, y) - there(left, y);
      // A hidden strip is as wide as the step in disparity across it.
      if (step < min_step || std::abs(static_cast<float>(right - left) - step) > slack + step / 2) {
        continue;
      }
      if (const std::optional<float> similarity = similarity_to_right(eye, y, left, right)) {
        Cell& cell = cells(right / cell_side, y / cell_side);
        cell.sum += *similarity;
        ++cell.count;
      }
    }
  }
  for (const Cell& cell : cells.pixels()) {
    if (cell.count > 0) {
      votes.push_back(cell.sum / std::sqrt(cell.count));
    }
  }
}

}  // namespace

std::optional<double> swap_evidence(std::span<const Frame> frames, const Rig& rig,
                                    const AlignmentFit& fit, int fixed_view) {
  constexpr std::size_t min_votes = 12;
  constexpr int min_side = 48;
  const Size size = proxy_size(rig.picture, rig.is_still ? still_area : video_area);
  if (fit.inliers.empty() || std::min(size.width, size.height) < min_side) {
    return std::nullopt;
  }
  std::vector<float> parallaxes;
  parallaxes.reserve(fit.inliers.size());
  for (const PointMatch& match : fit.inliers) {
    parallaxes.push_back(fit.misalignment.disparity(match).x);
  }
  const float minimum = quantile(parallaxes, 0.02);
  const float maximum = quantile(parallaxes, 0.98);
  const float half_range = (maximum - minimum) * static_cast<float>(size.width) / 4;
  const int radius = std::min(8 * (static_cast<int>(half_range / 8) + 3), 64);

  const PictureShape shape = PictureShape::of(rig.picture, rig.pixel_aspect);
  const Point half_lead{(minimum + maximum) / 4, 0};
  const Eye first = rectified(
      frames[fixed_view], size,
      [&](Point position) {
        return shape.normalised(
            fit.misalignment.find_in_first(shape.isotropic(position) + half_lead));
      },
      rig.excluded[fixed_view]);
  const Eye second = rectified(
      frames[1 - fixed_view], size,
      [&](Point position) {
        return shape.normalised(
            fit.misalignment.find_in_second(shape.isotropic(position) - half_lead));
      },
      rig.excluded[1 - fixed_view]);

  // Optical flow would smooth over the very strips that are sought.
  const auto [from, to] = in_like_tones(first.grey, second.grey);
  const int reach = std::min(radius, size.width - 1);
  const auto [there, back] = match_rows({from, from, from}, {to, to, to}, {-reach, reach});
  std::vector<float> votes;
  add_votes(first, there.disparity, back.disparity, votes);
  // In a mirror the second eye plays the first's part.
  add_votes({mirrored(second.colours), mirrored(second.grey)}, mirrored(back.disparity),
            mirrored(there.disparity), votes);
  if (votes.size() < min_votes) {
    return std::nullopt;
  }
  const double first_is_right = cv::sum(votes)[0] / (cv::norm(votes) + 1e-6);
  return fixed_view == 0 ? first_is_right : -first_is_right;
}

}  // namespace stereofuse

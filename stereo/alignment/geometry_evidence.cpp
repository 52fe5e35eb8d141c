#include "stereo/alignment/geometry_evidence.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <vector>

namespace stereofuse {

namespace {

/// The size of the values' median, less what their scatter and the tracking's bias may account for.
float sure_size(std::vector<float> values, float pixel) {
  constexpr float tracking_bias = 0.2F;
  const float middle = median(values);
  for (float& value : values) {
    value = std::abs(value - middle);
  }
  const float variance = square(2 * median(values)) / static_cast<float>(values.size());
  return std::sqrt(std::max(0.F, square(middle) - variance - square(tracking_bias * pixel)));
}

}  // namespace

HeldOutSplit::HeldOutSplit(std::span<const PointMatch> matches) {
  constexpr std::size_t min_to_split = 120;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    (matches.size() >= min_to_split && i % 3 == 2 ? held_out : fitted).push_back(matches[i]);
  }
}

bool look_out_of_step(std::span<const GeometryEvidence* const> frames, float height) {
  const float max_rise = 0.01F * height;
  const float max_change = 0.006F * height;
  std::vector<float> rises;
  std::vector<float> distances;
  for (const GeometryEvidence* frame : frames) {
    rises.push_back(frame->followed.first_rise);
    std::vector<PointValue> apart;
    for (const PointMatch& match : frame->followed.matches) {
      apart.push_back({match.first, match.first.y - match.second.y});
    }
    if (const std::optional<RampFit> fit = fit_ramp(apart, 3 * frame->followed.pixel)) {
      distances.push_back(fit->ramp.terms[0]);
    }
  }
  const auto range = [](const std::vector<float>& values) {
    return values.empty() ? 0 : std::ranges::max(values) - std::ranges::min(values);
  };
  return range(rises) > max_rise && range(distances) > max_change;
}

RowDistance row_distance(std::span<const PointValue> disparities, Size grid,
                         std::size_t min_in_cell,
                         const std::function<float(const std::vector<float>&)>& size_of) {
  // A cell's median is free of its tracks' noise, and of the odd false one.
  Image<std::vector<float>> cells(grid);
  std::vector<float> sizes;
  for (const auto& [position, apart] : disparities) {
    const Point cell = pixel_at(position, grid);
    cells(std::clamp(static_cast<int>(std::lround(cell.x)), 0, grid.width - 1),
          std::clamp(static_cast<int>(std::lround(cell.y)), 0, grid.height - 1))
        .push_back(apart);
    sizes.push_back(std::abs(apart));
  }
  std::vector<float> medians{median(sizes)};
  for (const std::vector<float>& cell : cells.pixels()) {
    if (cell.size() >= min_in_cell) {
      medians.push_back(size_of(cell));
    }
  }
  return {medians.front(), quantile(medians, 0.87)};
}

std::optional<RowDistance> row_distance(const GeometryEvidence& evidence, const PairWarp& warp) {
  constexpr std::size_t min_in_cell = 3;
  if (!evidence.fit) {
    return std::nullopt;
  }
  std::vector<PointValue> apart(evidence.held_out.size());
  std::ranges::transform(evidence.held_out, apart.begin(), [&](const PointMatch& match) {
    return PointValue{warp.shape.normalised(match.first),
                      warp.disparity(match).y / warp.crop.scale};
  });
  return row_distance(apart, {6, 4}, min_in_cell, [&](const std::vector<float>& cell) {
    return sure_size(cell, evidence.pixel);
  });
}

std::string flip_word(const Orientation& flip, int view) {
  return fmt::format("{}:{}{}", view == 0 ? "left" : "right", flip.mirror_x ? "h" : "",
                     flip.mirror_y ? "v" : "");
}

}  // namespace stereofuse

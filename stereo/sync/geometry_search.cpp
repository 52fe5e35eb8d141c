#include "stereo/sync/geometry_search.hpp"

#include <tbb/parallel_for.h>
#include <algorithm>
#include <cmath>
#include <vector>
#include "core/statistics.hpp"
#include "fusion/flow/correspondence.hpp"
#include "fusion/flow/dense_flow.hpp"

namespace stereofuse {

Size geometry_search_size(Size picture) {
  return proxy_size(picture, 128 * 96);
}

float stereo_agreement(const Proxy& first, const Proxy& second) {
  return find_correspondence(first, second, FlowEffort::coarse).agreement().value_or(0);
}

std::optional<double> offset_by_geometry(std::span<const TimedProxy> reference,
                                         std::span<const TimedProxy> view, double frame_duration) {
  constexpr float min_agreement = 0.15F;
  constexpr float clear_margin = 1.5F;
  constexpr double same_peak = 0.5;  // Seconds.
  std::vector<double> offsets;
  for (const TimedProxy& own : reference) {
    std::vector<float> agreements(view.size());
    tbb::parallel_for(std::size_t{0}, view.size(), [&](std::size_t i) {
      agreements[i] = stereo_agreement(own.picture, view[i].picture);
    });
    const auto best = std::ranges::max_element(agreements) - agreements.begin();
    bool is_clear = !view.empty() && agreements[best] > min_agreement;
    for (std::size_t i = 0; i < view.size(); ++i) {
      is_clear = is_clear && (std::abs(view[i].time - view[best].time) < same_peak ||
                              agreements[best] > clear_margin * agreements[i]);
    }
    if (is_clear) {
      offsets.push_back(own.time - view[best].time);
    }
  }
  if (offsets.empty()) {
    return std::nullopt;
  }
  const double usual = median(offsets);
  const auto agreeing = std::ranges::count_if(
      offsets, [&](double offset) { return std::abs(offset - usual) < frame_duration / 2; });
  return agreeing >= 2 && 2 * agreeing > std::ssize(offsets) ? std::optional(usual) : std::nullopt;
}

}  // namespace stereofuse

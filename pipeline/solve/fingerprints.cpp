#include "pipeline/solve/fingerprints.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

Fingerprints Fingerprints::of(std::span<const Frame> frames) {
  Fingerprints prints;
  for (const Frame& frame : frames) {
    const Proxy parts = make_proxy(frame, {4, 3});
    std::string& bytes = prints.views.emplace_back();
    for (const Rgb colour : parts.pixels()) {
      for (int c = 0; c < 3; ++c) {
        bytes.push_back(static_cast<char>(std::lround(colour[c] * 255)));
      }
    }
  }
  return prints;
}

std::optional<std::size_t> Fingerprints::first_unlike(std::span<const Frame> frames) const {
  const Fingerprints seen = of(frames);
  for (std::size_t view = 0; view < views.size(); ++view) {
    const std::string& first = views[view];
    const std::string& second = seen.views[view];
    std::vector<int> differences{0};
    for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
      differences.push_back(
          std::abs(static_cast<std::uint8_t>(first[i]) - static_cast<std::uint8_t>(second[i])));
    }
    // Formats clip differently, so the brightest and most vivid parts may differ.
    if (first.size() != second.size() || quantile(std::move(differences), 0.6) > 2) {
      return view;
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse

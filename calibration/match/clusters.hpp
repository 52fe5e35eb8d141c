#pragma once

#include <span>
#include <vector>

#include "core/colour/lab.hpp"

namespace stereofuse {

constexpr float squared_distance(Lab first, Lab second) {
  const Rgb apart{first.l - second.l, first.a - second.a, first.b - second.b};
  return dot(apart, apart);
}

/// The centres that k-means finds, the same on every run. Fewer than `count` where colours are
/// fewer.
std::vector<Lab> find_clusters(std::span<const Lab> colours, int count, int attempts = 1);

std::size_t nearest_centre(std::span<const Lab> centres, Lab colour);

}  // namespace stereofuse

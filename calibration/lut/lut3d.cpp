#include "calibration/lut/lut3d.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace stereofuse {
namespace {

/// Replaces values by the mean of their rising envelopes from above and below.
void make_rising(std::span<float* const> values) {
  std::vector<float> highest_before(values.size());
  float highest = *values.front();
  for (std::size_t i = 0; i < values.size(); ++i) {
    highest_before[i] = highest = std::max(highest, *values[i]);
  }
  float lowest_after = *values.back();
  for (std::size_t i = values.size(); i-- > 0;) {
    lowest_after = std::min(lowest_after, *values[i]);
    *values[i] = (highest_before[i] + lowest_after) / 2;
  }
}

}  // namespace

Lut3d::Lut3d(int size) : size_(size) {
  if (size < 2) {
    throw std::invalid_argument("a 3D LUT needs two points or more on each axis");
  }
  const auto level = [&](int index) {
    return static_cast<float>(index) / static_cast<float>(size - 1);
  };
  nodes_.reserve(static_cast<std::size_t>(size) * size * size);
  for (int b = 0; b < size; ++b) {
    for (int g = 0; g < size; ++g) {
      for (int r = 0; r < size; ++r) {
        nodes_.push_back({level(r), level(g), level(b)});
      }
    }
  }
}

Rgb Lut3d::operator()(Rgb colour) const {
  const Rgb scaled = clamp_unit(colour) * static_cast<float>(size_ - 1);
  const std::array strides{1, size_, size_ * size_};
  std::array<float, 3> fractions{};
  int first = 0;
  for (int c = 0; c < 3; ++c) {
    const int cell = std::min(static_cast<int>(scaled[c]), size_ - 2);
    fractions[c] = scaled[c] - static_cast<float>(cell);
    first += cell * strides[c];
  }
  // The walk from the cell's dark corner to its light one takes the largest fraction first.
  const int maximum = fractions[0] >= fractions[1] ? (fractions[0] >= fractions[2] ? 0 : 2)
                                                   : (fractions[1] >= fractions[2] ? 1 : 2);
  const int minimum = fractions[(maximum + 1) % 3] < fractions[(maximum + 2) % 3]
                          ? (maximum + 1) % 3
                          : (maximum + 2) % 3;
  const int middle = 3 - maximum - minimum;
  const int last = first + strides[0] + strides[1] + strides[2];
  return nodes_[first] * (1 - fractions[maximum]) +
         nodes_[first + strides[maximum]] * (fractions[maximum] - fractions[middle]) +
         nodes_[last - strides[minimum]] * (fractions[middle] - fractions[minimum]) +
         nodes_[last] * fractions[minimum];
}

void Lut3d::make_monotonic() {
  std::vector<float*> diagonal;
  for (int index = 0; index < size_ * size_ * size_; ++index) {
    const int r = index % size_;
    const int g = index / size_ % size_;
    const int b = index / size_ / size_;
    if (std::min({r, g, b}) > 0) {
      continue;
    }
    for (int c = 0; c < 3; ++c) {
      diagonal.clear();
      for (int step = 0; step + std::max({r, g, b}) < size_; ++step) {
        diagonal.push_back(&node(r + step, g + step, b + step)[c]);
      }
      make_rising(diagonal);
    }
  }
}

Lut3d mix(const Lut3d& from, const Lut3d& to, float fraction) {
  if (from.size_ != to.size_) {
    return Lut3d::sampling(std::max(from.size_, to.size_),
                           [&](Rgb colour) { return mix(from(colour), to(colour), fraction); });
  }
  Lut3d mixed = from;
  for (std::size_t i = 0; i < mixed.nodes_.size(); ++i) {
    mixed.nodes_[i] = mix(from.nodes_[i], to.nodes_[i], fraction);
  }
  return mixed;
}

}  // namespace stereofuse

#include "calibration/correction/packed_lut.hpp"

#include <algorithm>

namespace stereofuse {
namespace {

/// Packs `values`, adds their floor to `base`, and leaves in them what was rounded away.
PackedLut::Layer pack_layer(std::vector<Rgb>& values, Rgb& base) {
  Rgb low = values.front();
  Rgb high = low;
  for (const Rgb& value : values) {
    low = {std::min(low.r, value.r), std::min(low.g, value.g), std::min(low.b, value.b)};
    high = {std::max(high.r, value.r), std::max(high.g, value.g), std::max(high.b, value.b)};
  }
  PackedLut::Layer layer{std::vector<std::int32_t>(values.size()), {}};
  for (int c = 0; c < 3; ++c) {
    layer.step[c] =
        std::max(high[c] - low[c], 1e-12F) / static_cast<float>((1 << PackedLut::bits[c]) - 1);
  }
  const Rgb per_step = Rgb::grey(1) / layer.step;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Rgb exact = (values[i] - low) * per_step;
    const Rgb raised = exact + Rgb::grey(0.5F);
    const auto r = static_cast<std::int32_t>(raised.r);
    const auto g = static_cast<std::int32_t>(raised.g);
    const auto b = static_cast<std::int32_t>(raised.b);
    layer.words[i] = r | g << PackedLut::shifts[1] | b << PackedLut::shifts[2];
    values[i] = (exact - Rgb{static_cast<float>(r), static_cast<float>(g), static_cast<float>(b)}) *
                layer.step;
  }
  base += low;
  return layer;
}

}  // namespace

PackedLut::PackedLut(const Lut3d& lut, float tolerance) : size(lut.size()) {
  std::vector<Rgb> departures(lut.red_fastest_nodes().begin(), lut.red_fastest_nodes().end());
  const float cell = 1 / static_cast<float>(size - 1);
  auto node = departures.begin();
  for (int b = 0; b < size; ++b) {
    for (int g = 0; g < size; ++g) {
      for (int r = 0; r < size; ++r, ++node) {
        *node =
            *node - Rgb{static_cast<float>(r), static_cast<float>(g), static_cast<float>(b)} * cell;
      }
    }
  }
  layers.push_back(pack_layer(departures, base));
  if (layers.front().step.max() / 2 > tolerance) {
    layers.push_back(pack_layer(departures, base));
  }
}

}  // namespace stereofuse

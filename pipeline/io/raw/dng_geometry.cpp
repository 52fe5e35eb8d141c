#include "pipeline/io/raw/dng_geometry.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace stereofuse {
namespace {

/// Calls `change(x, y, map, gain)` for each pixel that a map covers; `gain` takes a plane.
template <typename Change>
void each_mapped_pixel(const RawPicture& raw, Size size, const Change& change) {
  if (!raw.place || raw.place->size() != size) {
    return;
  }
  const Rect place = *raw.place;
  const Point active =
      point(std::max(raw.dng->active_area.width, 1), std::max(raw.dng->active_area.height, 1));
  for (const GainMap& map : raw.dng->opcodes.gain_maps) {
    const int right = std::min(map.area.x + map.area.width, place.x + place.width);
    const int bottom = std::min(map.area.y + map.area.height, place.y + place.height);
    tbb::parallel_for(map.area.y, std::max(bottom, map.area.y), map.pitch.height, [&](int y) {
      for (int x = map.area.x; x < right && y >= place.y; x += map.pitch.width) {
        const Point centre = point(x, y) + Point{0.5F, 0.5F};
        const Point node{(centre.x / active.x - map.origin.x) / map.spacing.x,
                         (centre.y / active.y - map.origin.y) / map.spacing.y};
        const auto gain = [&](int plane) {
          const int n = plane - map.first_plane;
          return n < 0 || n >= map.planes
                     ? 1
                     : map.gains[std::min<std::size_t>(n, map.gains.size() - 1)].interpolate(node);
        };
        if (x >= place.x) {
          change(x - place.x, y - place.y, map, gain);
        }
      }
    });
  }
}

int filter_at(const RawPicture& raw, int x, int y) {
  return raw.filters(x % raw.filters.width(), y % raw.filters.height());
}

}  // namespace

void apply_gain_maps(const RawPicture& raw, Image<float>& mosaic) {
  each_mapped_pixel(raw, mosaic.size(), [&](int x, int y, const GainMap& map, const auto& gain) {
    mosaic(x, y) =
        std::min(mosaic(x, y) * gain(map.follows_demosaic ? filter_at(raw, x, y) : 0), 1.F);
  });
}

void apply_gain_maps(const RawPicture& raw, Image<Rgb>& light) {
  each_mapped_pixel(raw, light.size(), [&](int x, int y, const GainMap& map, const auto& gain) {
    const bool has_planes = map.follows_demosaic || raw.mosaic.empty();
    for (int c = 0; c < 3; ++c) {
      light(x, y)[c] = std::min(light(x, y)[c] * gain(has_planes ? c : 0), 1.F);
    }
  });
}

Rect default_crop(const RawPicture& raw, Size size) {
  const Rect whole{0, 0, size.width, size.height};
  if (!raw.place || !raw.dng->default_crop) {
    return whole;
  }
  const Rect place = *raw.place;
  const Rect crop = *raw.dng->default_crop;
  const auto scaled = [](int position, int from, int to) {
    return static_cast<int>(
        std::lround(std::clamp(static_cast<double>(position) / from, 0.0, 1.0) * to));
  };
  const int left = scaled(crop.x - place.x, place.width, size.width);
  const int top = scaled(crop.y - place.y, place.height, size.height);
  const Rect part{left, top, scaled(crop.x + crop.width - place.x, place.width, size.width) - left,
                  scaled(crop.y + crop.height - place.y, place.height, size.height) - top};
  return part.size().area() > 0 ? part : whole;
}

}  // namespace stereofuse

#include "samples/scene/scene.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "core/image/warp.hpp"
#include "samples/scene/landscape.hpp"

namespace stereofuse::sample {
namespace {

constexpr float baseline = 0.05F;
constexpr float screen_nearness = 0.6F;
/// How far the rig, the eyes and the layers' own drift can bring the scenery's edge inward.
constexpr float margin = 0.3F;
constexpr float max_code = 65535;

/// The rig glides from side to side in two rhythms that never line up again.
float rig_position(double seconds) {
  return static_cast<float>(0.19 * std::sin(0.55 * seconds - 1) + 0.03 * std::sin(1.371 * seconds));
}

/// A frame whose rows `fill_row(colours, y)` gives.
template <typename FillRow>
Frame frame_of_rows(Size size, FillRow fill_row) {
  Frame frame(size, PixelFormat::srgb(16));
  tbb::parallel_for(0, size.height, [&](int y) {
    std::vector<Rgb> row(size.width);
    fill_row(row, y);
    for (int p = 0; p < 3; ++p) {
      auto* codes = frame.plane(p).row<std::uint16_t>(y);
      for (int x = 0; x < size.width; ++x) {
        codes[x] = static_cast<std::uint16_t>(clamp_unit(row[x][p]) * max_code);
      }
    }
  });
  return frame;
}

Frame recoloured(const Frame& picture, Rgb (*change)(Rgb, Point)) {
  if (picture.format() != PixelFormat::srgb(16)) {
    throw std::invalid_argument("a camera takes a picture as the scene renders it");
  }
  return frame_of_rows(picture.size(), [&](std::span<Rgb> row, int y) {
    for (int x = 0; x < picture.size().width; ++x) {
      const auto value = [&](int p) {
        return static_cast<float>(picture.plane(p).row<std::uint16_t>(y)[x]) * (1 / max_code);
      };
      row[x] = change({value(0), value(1), value(2)}, normalise(point(x, y), picture.size()));
    }
  });
}

Rgb second_camera_colour(Rgb colour, Point position) {
  const Rgb sensed{dot(colour, {0.84F, 0.14F, 0.02F}), dot(colour, {0.03F, 0.9F, 0.07F}),
                   dot(colour, {0.02F, 0.12F, 0.86F})};
  const Rgb exposed = sensed * Rgb{0.8F, 0.89F, 0.98F} * (1 - 0.05F * squared_length(position));
  return each_channel(exposed, [](float v) { return 0.03F + v * (0.86F + 0.11F * v); });
}

}  // namespace

Scene::Scene(Size size)
    : size_(size),
      layers_(paint_landscape(
          static_cast<float>(size.width) / static_cast<float>(2 * size.height) + margin,
          size.height)) {}

void Scene::add_butterfly(Rgb sheen) {
  butterflies_ = {paint_butterfly(size_.height, Rgb::grey(1)),
                  paint_butterfly(size_.height, sheen)};
}

Frame Scene::render_from(float place, double seconds) const {
  const float from_centre = (place - 0.5F) * baseline;
  const float camera = rig_position(seconds) + from_centre;
  return frame_of_rows(size_, [&](std::span<Rgb> row, int y) {
    for (const Layer& layer : layers_) {
      layer.draw_row(row, y, seconds, from_centre * screen_nearness, -camera);
    }
    if (!butterflies_.empty()) {
      // It keeps up with the rig.
      butterflies_[place < 0.5F ? 0 : 1].draw_row(row, y, seconds, from_centre * screen_nearness,
                                                  -from_centre);
    }
  });
}

Frame through_second_camera(const Frame& picture) {
  return recoloured(picture, second_camera_colour);
}

Frame hand_held(const Frame& picture, Eye eye, double seconds) {
  const auto wave = [&](double rate, double phase = 0) {
    return static_cast<float>(std::sin(rate * seconds + phase));
  };
  const float height =
      static_cast<float>(picture.size().height) / static_cast<float>(picture.size().width);
  Point aim{0.012F * (wave(3.1) + wave(7.37, 1)), 0.014F * (wave(4.3, 2) + wave(9.71))};
  float roll = 0;
  if (eye == Eye::right) {
    aim = aim + Point{0.002F * wave(11.3), 0.016F + 0.008F * wave(12.9)};
    roll = 0.01F + 0.002F * wave(8.9);
  }
  Frame shaken(picture.size(), picture.format());
  warp_frame(
      picture,
      [&](Point at) {
        return Point{at.x - roll * height * at.y, at.y + roll * at.x / height} * 0.92F + aim;
      },
      shaken);
  if (eye == Eye::left) {
    return shaken;
  }
  return recoloured(shaken, [](Rgb colour, Point position) {
    return mix(colour, {1, 0.8F, 0.55F},
               0.3F * std::exp(-squared_length(position - Point{0.55F, -0.1F}) / 0.08F));
  });
}

}  // namespace stereofuse::sample

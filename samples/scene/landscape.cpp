#include "samples/scene/landscape.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "samples/scene/noise.hpp"

namespace stereofuse::sample {
namespace {

constexpr Rgb haze{0.86F, 0.85F, 0.82F};
constexpr Rgb white{0.94F, 0.93F, 0.9F};
constexpr Rgb leaf{0.25F, 0.46F, 0.2F};
constexpr Rgb wood{0.42F, 0.29F, 0.18F};
constexpr Rgb red{0.85F, 0.2F, 0.18F};
constexpr Rgb orange{0.93F, 0.53F, 0.16F};
constexpr Rgb yellow{0.94F, 0.8F, 0.24F};
constexpr Rgb teal{0.13F, 0.6F, 0.6F};
constexpr Rgb blue{0.18F, 0.33F, 0.68F};
constexpr Rgb violet{0.53F, 0.33F, 0.68F};
constexpr Rgb pink{0.91F, 0.52F, 0.64F};
constexpr std::array petal_colours{red, yellow, pink, white, violet, orange};

/// The ground would vanish at this height, were the hills not in the way.
constexpr float horizon = 0.56F;
constexpr float fields_edge = 0.67F;

float ground_nearness(float y) {
  return 1.9F * (y - horizon);
}

float ramp(float from, float to, float value) {
  return clamp_unit((value - from) / (to - from));
}

/// The extent of the scenery, and its resolution.
struct Stage {
  float half_width = 0;
  int picture_height = 0;

  [[nodiscard]] Box band(float top, float bottom) const {
    return {{-half_width, top}, {half_width, bottom}};
  }
  /// Calls `plant(x, number)` about every `spacing` across the stage. Numbers count from the
  /// centre, so that a wider picture shows more of the same scene.
  template <typename Plant>
  void scatter(float spacing, int seed, Plant plant) const {
    const auto count = static_cast<int>(half_width / spacing) + 1;
    for (int number = -count; number <= count; ++number) {
      plant((static_cast<float>(number) + chance(number, seed)) * spacing, number + 7919 * seed);
    }
  }
};

Layer sky(const Stage& stage) {
  const Box box = stage.band(-0.02F, 0.6F);
  Layer layer(box, {0}, stage.picture_height);
  layer.paint(box, [](Point at) {
    const Rgb clear =
        mix(Rgb{0.24F, 0.47F, 0.8F}, {0.93F, 0.86F, 0.76F}, ramp(-0.02F, 0.56F, at.y));
    const Point in_cloud{at.x * 2.6F + 3, at.y * 8};
    const float thickness = clouds(in_cloud, 6);
    const float lit = clouds(in_cloud + Point{0.06F, 0.14F}, 4) - thickness;
    return Paint{mix(clear, white * (0.98F + 0.5F * lit), ramp(0.53F, 0.72F, thickness))};
  });
  layer.set_adrift({0.03F, 0}, 0);
  return layer;
}

Layer mountains(const Stage& stage) {
  const Box box = stage.band(0.26F, 0.68F);
  Layer layer(box, {0.06F}, stage.picture_height);
  layer.paint(box, [](Point at) {
    const float crest = 0.33F + 0.75F * std::abs(clouds({at.x * 2.4F + 8, 3}, 5) - 0.47F);
    const Point in_rock{at.x * 15, at.y * 11};
    const float rock = clouds(in_rock, 5);
    const float lit = 1 + 1.3F * (clouds(in_rock + Point{0.2F, 0.05F}, 5) - rock);
    const float snow = ramp(0.435F, 0.415F, at.y + 0.3F * (rock - 0.5F));
    const Rgb face = mix({0.4F, 0.44F, 0.58F}, white * 0.96F, snow) * lit;
    return Paint{mix(face, haze, ramp(0.4F, 0.75F, at.y)),
                 at.y - std::min(crest, 0.5F + crest / 9)};
  });
  return layer;
}

void paint_tree(Layer& layer, Point foot, float height, int seed) {
  layer.paint_ball(foot - Point{0, 0.22F * height}, {0.04F * height, 0.27F * height}, wood);
  const Rgb green = mix(leaf, {0.52F, 0.58F, 0.2F}, chance(seed, 1));
  for (int clump = 0; clump < 150; ++clump) {
    const float turn = 2 * std::numbers::pi_v<float> * chance(seed + clump, 2);
    const Point out = Point{std::cos(turn), std::sin(turn)} * std::sqrt(chance(seed + clump, 3));
    const float light = 0.75F + 0.4F * chance(seed + clump, 4) - 0.22F * (out.x + out.y);
    layer.paint_ball(foot + Point{0.28F * out.x, 0.32F * out.y - 0.62F} * height,
                     Point{0.065F, 0.055F} * height, green * light);
  }
}

Layer hills(const Stage& stage) {
  const Box box = stage.band(0.48F, fields_edge + 0.02F);
  const auto crest = [](float x) { return 0.49F + 0.17F * clouds({x * 2.2F + 20, 9}, 2); };
  Layer layer(box, {0.14F, ground_nearness(fields_edge)}, stage.picture_height);
  layer.paint(box, [&](Point at) {
    const float below = at.y - crest(at.x);
    const float field = chance(static_cast<int>(std::floor(at.x * 6 + below * 22)),
                               static_cast<int>(std::floor(below * 38 + at.x * 2)));
    const Rgb crop = mix(Rgb{0.33F, 0.52F, 0.27F}, {0.76F, 0.72F, 0.36F}, field * field);
    return Paint{mix(crop * (0.8F + 0.4F * clouds(at * 90, 2)), haze, 0.22F), below};
  });
  stage.scatter(0.035F, 1, [&](float x, int seed) {
    const float y = crest(x) + (fields_edge - crest(x)) * chance(seed, 5) + 0.003F;
    paint_tree(layer, {x, y}, 0.018F + 0.02F * chance(seed, 6), seed * 200);
  });
  return layer;
}

Layer tulip_fields(const Stage& stage) {
  const Box box = stage.band(fields_edge - 0.01F, 1.04F);
  Layer layer(box, {ground_nearness(box.from.y), ground_nearness(box.to.y)}, stage.picture_height);
  layer.paint(box, [](Point at) {
    return Paint{leaf * (0.4F + 1.1F * clouds({at.x * 130, at.y * 60}, 3)), at.y - fields_edge};
  });
  int line = 10;
  for (float y = fields_edge; y < box.to.y; y += 0.022F * (y - horizon)) {
    const float size = 0.017F * (y - horizon);
    stage.scatter(3.4F * size, ++line, [&](float x, int seed) {
      const float bed = 1.5F * (x - 0.1F) / (y - horizon) + 600;
      if (bed - std::floor(bed) < 0.8F) {
        const Rgb colour = petal_colours[static_cast<std::size_t>(bed) % petal_colours.size()];
        layer.paint_ball({x, y + 2 * size * chance(seed, 7)}, {size, 1.25F * size},
                         mix(haze, colour, ramp(0.3F, 0.8F, y)) * (0.8F + 0.3F * chance(seed, 8)));
      }
    });
  }
  return layer;
}

Layer tree(const Stage& stage, Point foot, float height, int seed) {
  Layer layer({foot - Point{0.4F, 1.05F} * height, foot + Point{0.4F, 0.08F} * height},
              {ground_nearness(foot.y)}, stage.picture_height);
  paint_tree(layer, foot, height, seed);
  return layer;
}

/// Half the width of a balloon of radius 1, at `y` below the centre of its round top.
float envelope_half_width(float y) {
  constexpr float shoulder = 0.6F;
  return y < shoulder ? std::sqrt(std::max(1 - y * y, 1e-4F))
                      : std::max(0.8F - 0.77F * (y - shoulder), 1e-2F);
}

Layer balloon(const Stage& stage, Point centre, float radius, std::array<Rgb, 3> cloth) {
  constexpr float mouth = 1.36F;
  const Box box{centre - Point{1.1F, 1.1F} * radius, centre + Point{1.1F, 1.95F} * radius};
  // All the balloons are of one size, so the larger one looks, the nearer it is.
  Layer layer(box, {0.08F + 4 * radius}, stage.picture_height);
  layer.paint(box, [&](Point at) {
    const Point unit = (at - centre) * (1 / radius);
    const float rope = std::abs(std::abs(unit.x) - 0.2F + 0.25F * (unit.y - mouth));
    const bool in_basket = unit.y > 1.62F;
    return Paint{wood * (0.6F + 1.1F * clouds(unit * 24, 2)),
                 radius * std::min({in_basket ? 0.15F - std::abs(unit.x) : 0.01F - rope,
                                    unit.y - mouth + 0.05F, 1.84F - unit.y})};
  });
  layer.paint(box, [&](Point at) {
    const Point unit = (at - centre) * (1 / radius);
    const float half_width = envelope_half_width(unit.y);
    const float across = std::clamp(unit.x / half_width, -1.F, 1.F);
    const float gore = 3.5F * std::asin(across) + 12.5F;
    const float bulge = std::sin(std::numbers::pi_v<float> * (gore - std::floor(gore)));
    const float belt = std::abs(unit.y - 0.12F * bulge - 0.15F);
    const Rgb colour = mix(cloth[2], cloth[static_cast<int>(gore) % 2], ramp(0.15F, 0.17F, belt));
    const float light = 0.66F - 0.14F * across - 0.08F * unit.y +
                        0.1F * std::sqrt(std::abs(bulge)) + 0.2F * std::sqrt(1 - across * across) +
                        0.08F * clouds(unit * 9, 3);
    const float inside = unit.y < 0.6F ? 1 - std::sqrt(squared_length(unit))
                                       : 0.8F * (half_width - std::abs(unit.x));
    return Paint{colour * light, radius * std::min(inside, mouth - unit.y)};
  });
  layer.set_adrift(Point{0.9F, 0.3F} * radius, 7 * centre.x);
  return layer;
}

Layer near_flowers(const Stage& stage) {
  Layer layer(stage.band(0.8F, 1.04F), {1}, stage.picture_height);
  stage.scatter(0.012F, 2, [&](float x, int seed) {
    layer.paint_ball({x, 1.04F}, {0.006F, 0.05F + 0.08F * chance(seed, 1)},
                     leaf * (0.6F + 0.8F * chance(seed, 2)));
  });
  stage.scatter(0.13F, 3, [&](float x, int seed) {
    const Point head{x, 0.85F + 0.11F * chance(seed, 1)};
    const Rgb colour = petal_colours[static_cast<std::size_t>(chance(seed, 2) * 6)];
    layer.paint_ball({x, head.y + 0.15F}, {0.004F, 0.16F}, leaf * 1.2F);
    layer.paint_ball(head - Point{0, 0.004F}, {0.014F, 0.029F}, colour * 0.8F);
    layer.paint_ball(head + Point{0.009F, 0}, {0.013F, 0.028F}, colour * 0.93F);
    layer.paint_ball(head - Point{0.009F, 0}, {0.013F, 0.028F}, colour * 1.05F);
  });
  layer.set_adrift({0.01F, 0.004F}, 1);
  return layer;
}

}  // namespace

Layer paint_butterfly(int picture_height, Rgb sheen) {
  constexpr Point centre{0.1F, 0.6F};
  constexpr float span = 0.048F;
  const Box box{centre - Point{span, span} * 1.1F, centre + Point{span, span} * 1.1F};
  Layer layer(box, {3}, picture_height);
  layer.paint(box, [&](Point at) {
    const Point unit = (at - centre) * (1 / span);
    const Point wing{std::abs(unit.x), unit.y};
    const float inside = std::max(0.62F - std::sqrt(squared_length(wing - Point{0.42F, -0.3F})),
                                  0.5F - std::sqrt(squared_length(wing - Point{0.34F, 0.42F})));
    const Rgb colour =
        mix(orange, wood * 0.6F, ramp(0.5F, 0.62F, clouds(unit * 3.1F + Point{5, 5}, 2)));
    return Paint{colour * sheen, span * inside};
  });
  layer.set_adrift({0.05F, 0.03F}, 2);
  return layer;
}

std::vector<Layer> paint_landscape(float half_width, int picture_height) {
  const Stage stage{half_width, picture_height};
  return {sky(stage),
          mountains(stage),
          hills(stage),
          tulip_fields(stage),
          balloon(stage, {0.02F, 0.2F}, 0.03F, {pink, white, violet}),
          balloon(stage, {-0.66F, 0.17F}, 0.045F, {yellow, leaf, white}),
          tree(stage, {-0.62F, 0.73F}, 0.19F, 1000),
          balloon(stage, {0.62F, 0.36F}, 0.06F, {violet, yellow, teal}),
          balloon(stage, {0.36F, 0.24F}, 0.09F, {blue, white, orange}),
          tree(stage, {0.72F, 0.8F}, 0.33F, 2000),
          balloon(stage, {-0.26F, 0.31F}, 0.16F, {red, yellow, teal}),
          near_flowers(stage)};
}

}  // namespace stereofuse::sample

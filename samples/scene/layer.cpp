#include "samples/scene/layer.hpp"

#include <algorithm>
#include <cmath>

namespace stereofuse::sample {
namespace {

/// In texels. Harder edges would shimmer as they move between pixels.
constexpr float edge_width = 1.5F;

int floor_of(float value) {
  return static_cast<int>(std::floor(value));
}

Size size_of(const Box& box, float scale) {
  return {floor_of((box.to.x - box.from.x) * scale) + 2,
          floor_of((box.to.y - box.from.y) * scale) + 2};
}

}  // namespace

Layer::Layer(const Box& box, Nearness nearness, int picture_height)
    : corner_(box.from),
      nearness_(nearness),
      scale_(static_cast<float>(picture_height)),
      texels_(size_of(box, scale_)) {}

void Layer::paint(const Box& box, const std::function<Paint(Point)>& brush) {
  const Point from = (box.from - corner_) * scale_;
  const Point to = (box.to - corner_) * scale_;
  const int last_x = std::min(texels_.width() - 1, floor_of(to.x) + 2);
  const int last_y = std::min(texels_.height() - 1, floor_of(to.y) + 2);
  for (int y = std::max(0, floor_of(from.y) - 1); y <= last_y; ++y) {
    for (int x = std::max(0, floor_of(from.x) - 1); x <= last_x; ++x) {
      const Paint paint = brush(corner_ + point(x, y) * (1 / scale_));
      const float cover = clamp_unit(0.5F + paint.inside * scale_ / edge_width);
      Texel& texel = texels_(x, y);
      texel = {mix(texel.colour, clamp_unit(paint.colour), cover),
               texel.cover + (1 - texel.cover) * cover};
    }
  }
}

void Layer::paint_ball(Point centre, Point radii, Rgb colour) {
  paint({centre - radii, centre + radii}, [&](Point at) {
    const Point unit{(at.x - centre.x) / radii.x, (at.y - centre.y) / radii.y};
    return Paint{colour * (0.92F - 0.1F * unit.x - 0.18F * unit.y),
                 (1 - std::sqrt(squared_length(unit))) * std::min(radii.x, radii.y)};
  });
}

void Layer::set_adrift(Point radius, float phase) {
  radius_ = radius;
  phase_ = phase;
}

void Layer::draw_row(std::span<Rgb> row, int y, double seconds, float shift, float parallax) const {
  const Point corner =
      corner_ + Point{radius_.x * static_cast<float>(std::sin(0.37 * seconds + phase_)),
                      radius_.y * static_cast<float>(std::cos(0.61 * seconds + 2 * phase_))};
  const float down = static_cast<float>(y) + 0.5F - corner.y * scale_;
  const int top = floor_of(down);
  if (top < 0 || top + 1 >= texels_.height()) {
    return;
  }
  const float nearness = nearness_.top + (nearness_.bottom - nearness_.top) * down /
                                             static_cast<float>(texels_.height());
  const auto width = static_cast<int>(row.size());
  const float across =
      0.5F - static_cast<float>(width) / 2 - (corner.x + shift + parallax * nearness) * scale_;
  const int offset = floor_of(across);
  const Point fraction = Point{across, down} - point(offset, top);
  const auto between = [](const Texel& a, const Texel& b, float part) {
    return Texel{mix(a.colour, b.colour, part), a.cover + (b.cover - a.cover) * part};
  };
  const auto column = [&](int x) {
    return between(texels_(x, top), texels_(x, top + 1), fraction.y);
  };

  const int first = std::max(0, -offset);
  const int end = std::min(width, texels_.width() - 1 - offset);
  Texel left = first < end ? column(first + offset) : Texel{};
  for (int x = first; x < end; ++x) {
    const Texel right = column(x + offset + 1);
    if (left.cover > 0 || right.cover > 0) {
      const Texel texel = between(left, right, fraction.x);
      row[x] = row[x] * (1 - texel.cover) + texel.colour;
    }
    left = right;
  }
}

}  // namespace stereofuse::sample

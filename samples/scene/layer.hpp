#pragma once

#include <functional>
#include <span>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"

// Scene coordinates are in picture heights: x from the picture's centre, y down from its top.

namespace stereofuse::sample {

struct Box {
  Point from;
  Point to;
};

/// What a brush leaves at one point.
struct Paint {
  Rgb colour;
  /// How far the point lies inside the brush's shape; negative outside.
  float inside = 1;
};

/// A flat cut-out that stands at some distance from the cameras.
class Layer {
 public:
  /// Inverse distance, from 0 at the sky to 1 at the nearest flowers. It differs between the top
  /// and the bottom of a layer that lies on the ground.
  struct Nearness {
    float top = 0;
    float bottom = top;
  };

  Layer(const Box& box, Nearness nearness, int picture_height);

  /// Paints over what is there, with soft edges.
  void paint(const Box& box, const std::function<Paint(Point)>& brush);
  /// Shades a ball, or with unequal radii an egg, that is lit from the upper left.
  void paint_ball(Point centre, Point radii, Rgb colour);
  /// Lets the layer swing up to `radius` from its position, in a rhythm of its own.
  void set_adrift(Point radius, float phase);

  /// Lays the layer over one row of a picture at `seconds`. The cameras' position moves it sideways
  /// by `shift + parallax * nearness`.
  void draw_row(std::span<Rgb> row, int y, double seconds, float shift, float parallax) const;

 private:
  /// Its colour is already multiplied by its cover.
  struct Texel {
    Rgb colour;
    float cover = 0;
  };

  Point corner_;
  Nearness nearness_;
  float scale_;  ///< Pixels, and texels, in one picture height.
  Image<Texel> texels_;
  Point radius_;
  float phase_ = 0;
};

}  // namespace stereofuse::sample

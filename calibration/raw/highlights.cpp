#include "calibration/raw/highlights.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "calibration/raw/each_pixel.hpp"
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// As a part of the ceiling; interpolation leaves clipped samples a little short of it.
constexpr float clipped = 0.97F;

Rgb grey_of(Rgb colour) {
  return Rgb::grey((colour.r + colour.g + colour.b) / 3);
}

/// Lets every pixel's colour leak into all the others, so that it fills the empty ones.
void spread(Image<Rgb>& colours) {
  constexpr float leak = 0.7F;  // Much less lets the fringes of the nearest edge set the colour.
  if (colours.size().area() == 1) {
    return;
  }
  Image<Rgb> coarse({(colours.width() + 1) / 2, (colours.height() + 1) / 2});
  cv::pyrDown(as_mat(colours), as_mat(coarse));
  spread(coarse);
  each_pixel(colours.size(),
             [&](int x, int y) { colours(x, y) += coarse.interpolate(point(x, y) * 0.5F) * leak; });
}

/// A coarse map of the nearest bright, unclipped colour, at no particular scale.
Image<Rgb> surrounding_colours(const Image<Rgb>& picture, Rgb ceiling) {
  constexpr int block = 4;
  Image<Rgb> colours({(picture.width() - 1) / block + 1, (picture.height() - 1) / block + 1});
  each_pixel(colours.size(), [&](int column, int row) {
    Rgb sum;
    for (int y = row * block; y < std::min((row + 1) * block, picture.height()); ++y) {
      for (int x = column * block; x < std::min((column + 1) * block, picture.width()); ++x) {
        const float level = (picture(x, y) / ceiling).max();
        if (level >= clipped) {
          return;  // Its neighbours were interpolated from it.
        }
        // A dim neighbour is another surface, and its colour says nothing of the highlight's.
        const Rgb colour = picture(x, y);
        sum += mix(grey_of(colour), colour, smooth_step(0.5F, 0.8F, level)) * square(square(level));
      }
    }
    colours(column, row) = sum;
  });
  spread(colours);
  return colours;
}

Rgb rebuilt(Rgb colour, Rgb levels, Rgb guide) {
  float seen = 0;
  float expected = 0;
  for (int c = 0; c < 3; ++c) {
    const float trust = 1 - smooth_step(0.9F, clipped, levels[c]);
    seen += trust * colour[c];
    expected += trust * guide[c];
  }
  for (int c = 0; c < 3 && expected > 0; ++c) {
    if (levels[c] >= clipped) {
      constexpr float max_gain = 4;
      const float wanted = std::clamp(guide[c] / expected * seen, colour[c], max_gain * colour[c]);
      colour[c] = std::lerp(colour[c], wanted, smooth_step(clipped, 1, levels[c]));
    }
  }
  // Once the last channel clips, nothing is known of the colour.
  return mix(colour, Rgb::grey(colour.max()), smooth_step(0.8F, clipped, levels.min()));
}

}  // namespace

void blend_highlights(Image<Rgb>& picture, Rgb ceiling) {
  const float white = ceiling.min();
  change_pixels(picture, [&](Rgb colour) {
    if (colour.max() <= white) {
      return colour;
    }
    const Rgb cut = each_channel(colour, [&](float value) { return std::min(value, white); });
    const Rgb chroma = colour - grey_of(colour);
    const Rgb cut_chroma = cut - grey_of(cut);
    return grey_of(colour) +
           chroma * std::sqrt(dot(cut_chroma, cut_chroma) / std::max(dot(chroma, chroma), 1e-12F));
  });
}

void rebuild_highlights(Image<Rgb>& picture, Rgb ceiling) {
  const Image<Rgb> guides = surrounding_colours(picture, ceiling);
  each_pixel(picture.size(), [&](int x, int y) {
    if (const Rgb levels = picture(x, y) / ceiling; levels.max() >= clipped) {
      const Point at = pixel_at(normalise(point(x, y), picture.size()), guides.size());
      picture(x, y) = rebuilt(picture(x, y), levels, guides.interpolate(at));
    }
  });
}

}  // namespace stereofuse

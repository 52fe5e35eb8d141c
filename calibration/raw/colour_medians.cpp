#include "calibration/raw/colour_medians.hpp"

#include <opencv2/imgproc.hpp>

#include "calibration/raw/each_pixel.hpp"
#include "core/colour/lab.hpp"
#include "core/image/opencv_view.hpp"

namespace stereofuse {
namespace {

/// The picture's middle channel holds lightness of some kind, and the outer two hold colour.
void median_outer_channels(Image<Rgb>& picture, int window) {
  tbb::parallel_for(0, 2, [&](int side) {
    const Image<float> plane = picture.map([&](const Rgb& pixel) { return pixel[2 * side]; });
    Image<float> filtered(plane.size());
    cv::medianBlur(as_mat(plane), as_mat(filtered), window);
    each_pixel(plane.size(), [&](int x, int y) { picture(x, y)[2 * side] = filtered(x, y); });
  });
}

}  // namespace

void median_colour_differences(Image<Rgb>& picture) {
  change_pixels(picture, [](Rgb colour) { return colour - Rgb{colour.g, 0, colour.g}; });
  median_outer_channels(picture, 3);
  change_pixels(picture, [](Rgb colour) { return colour + Rgb{colour.g, 0, colour.g}; });
}

void denoise_chroma(Image<Rgb>& picture) {
  change_pixels(picture, [](Rgb colour) {
    const Lab lab = lab_from_linear(colour);
    return Rgb{lab.a, lab.l, lab.b};
  });
  median_outer_channels(picture, 5);
  change_pixels(picture,
                [](Rgb held) { return linear_from_srgb(srgb_from_lab({held.g, held.r, held.b})); });
}

}  // namespace stereofuse

#include "core/image/sample_coding.hpp"

namespace stereofuse {
namespace {

/// ITU-T H.273, table 4.
Rgb luma_weights(Matrix matrix) {
  switch (matrix) {
    case Matrix::bt601:
      return {0.299F, 0.587F, 0.114F};
    case Matrix::bt2020:
      return {0.2627F, 0.678F, 0.0593F};
    default:
      return {0.2126F, 0.7152F, 0.0722F};
  }
}

}  // namespace

SampleCoding::SampleCoding(const PixelFormat& format) {
  const bool full = format.range == Range::full;
  const auto step = static_cast<float>(1 << (format.depth - 8));
  const auto top = static_cast<float>(format.max_code());
  const float floor = full ? 0 : 16 * step;
  const float span = full ? top : 219 * step;
  if (format.matrix == Matrix::rgb) {
    black = Rgb::grey(floor);
    codes_from_colour = {{{span, 0, 0}, {0, span, 0}, {0, 0, span}}};
    colour_from_codes = {{{1 / span, 0, 0}, {0, 1 / span, 0}, {0, 0, 1 / span}}};
    return;
  }
  const Rgb weights = luma_weights(format.matrix);
  const float chroma_span = full ? top : 224 * step;
  const float blue = 2 * (1 - weights.b) / chroma_span;
  const float red = 2 * (1 - weights.r) / chroma_span;
  black = {floor, 128 * step, 128 * step};
  codes_from_colour = {weights * span, (Rgb{0, 0, 1} - weights) / blue,
                       (Rgb{1, 0, 0} - weights) / red};
  colour_from_codes = {{{1 / span, 0, red},
                        {1 / span, -blue * weights.b / weights.g, -red * weights.r / weights.g},
                        {1 / span, blue, 0}}};
}

}  // namespace stereofuse

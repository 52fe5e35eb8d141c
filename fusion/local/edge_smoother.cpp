#include "fusion/local/edge_smoother.hpp"

#include <cmath>
#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

template <typename Pixel>
Image<Pixel> transposed(const Image<Pixel>& image) {
  Image<Pixel> turned({image.height(), image.width()});
  cv::transpose(as_mat(image), as_mat(turned));
  return turned;
}

/// Between each pixel and the one below it.
Image<float> ties_of(const Proxy& guide, float edge, float in_texture) {
  constexpr float flat = 0.005F;
  Image<float> ties(guide.size());
  for (int y = 0; y + 1 < guide.height(); ++y) {
    for (int x = 0; x < guide.width(); ++x) {
      const Rgb step = guide(x, y + 1) - guide(x, y);
      ties(x, y) = std::sqrt(dot(step, step));
    }
  }
  // A geometric mean, which one edge among flat neighbours hardly raises.
  cv::Mat usual;
  cv::log(as_mat(ties) + flat, usual);
  cv::blur(usual, usual, {5, 5});
  cv::exp(usual, usual);
  // Bounded, as numbers that underflow are slow.
  cv::exp(cv::max(as_mat(ties) / cv::min(-in_texture * usual, -edge), -20), as_mat(ties));
  std::fill_n(&ties(0, guide.height() - 1), guide.width(), 0.F);
  return ties;
}

/// Solves every column's tridiagonal system by the Thomas algorithm, all columns side by side.
void smooth_columns(Image<Weighted>& values, const Image<float>& ties, float stiffness) {
  const auto [width, height] = values.size();
  Image<float> carried(values.size());
  for (int y = 0; y < height; ++y) {
    const int above = std::max(y - 1, 0);
    for (int x = 0; x < width; ++x) {
      const float up = y > 0 ? stiffness * ties(x, above) : 0;
      const float down = stiffness * ties(x, y);
      const float scale = 1 / (1 + down + up * (1 - carried(x, above)));
      carried(x, y) = down * scale;
      values(x, y) = (values(x, y) + values(x, above) * up) * scale;
    }
  }
  for (int y = height - 2; y >= 0; --y) {
    for (int x = 0; x < width; ++x) {
      values(x, y) = values(x, y) + values(x, y + 1) * carried(x, y);
    }
  }
}

}  // namespace

EdgeSmoother::EdgeSmoother(const Proxy& guide, float edge, float in_texture)
    : ties_down_(ties_of(guide, edge, in_texture)),
      ties_across_(ties_of(transposed(guide), edge, in_texture)) {}

Image<Weighted> EdgeSmoother::operator()(Image<Weighted> values, float radius) const {
  // Each round is gentler, and wipes out the streaks of the one before.
  float stiffness = square(radius);
  for (int round = 0; round < 3; ++round, stiffness /= 4) {
    values = transposed(values);
    smooth_columns(values, ties_across_, stiffness);
    values = transposed(values);
    smooth_columns(values, ties_down_, stiffness);
  }
  return values;
}

}  // namespace stereofuse

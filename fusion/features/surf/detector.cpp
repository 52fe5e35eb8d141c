#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/statistics.hpp"
#include "fusion/features/surf/integral_image.hpp"
#include "fusion/features/surf/surf.hpp"

namespace stereofuse::surf {
namespace {

constexpr int octave_count = 4;
constexpr int layer_count = 4;
constexpr float min_strength = 1;

/// A third of the filter's side: 3, 5, 7, 9 in the first octave, then 5, 9, 13, 17, and so on.
int lobe_of(int octave, int layer) {
  return (2 << octave) * (layer + 1) + 1;
}

struct Curvature {
  float determinant;
  int trace;
};

Curvature curvature_at(const IntegralImage& integral, int x, int y, int lobe) {
  constexpr float mixed_weight = 0.9F;  // Makes up for the boxes' departure from Gaussians.
  const int side = 3 * lobe;
  const int breadth = 2 * lobe - 1;
  const int xx = integral.sum(x - side / 2, y - lobe + 1, side, breadth) -
                 3 * integral.sum(x - lobe / 2, y - lobe + 1, lobe, breadth);
  const int yy = integral.sum(x - lobe + 1, y - side / 2, breadth, side) -
                 3 * integral.sum(x - lobe + 1, y - lobe / 2, breadth, lobe);
  const int xy =
      integral.sum(x - lobe, y - lobe, lobe, lobe) + integral.sum(x + 1, y + 1, lobe, lobe) -
      integral.sum(x + 1, y - lobe, lobe, lobe) - integral.sum(x - lobe, y + 1, lobe, lobe);
  const float per_area = 1 / square(static_cast<float>(side * side));
  return {(static_cast<float>(xx) * static_cast<float>(yy) -
           square(mixed_weight * static_cast<float>(xy))) *
              per_area,
          xx + yy};
}

/// One octave's responses, on a grid of `step` pixels. They are 0 where a filter would not fit.
class Octave {
 public:
  Octave(const IntegralImage& integral, int octave)
      : integral_(integral), octave_(octave), step_(1 << octave) {
    for (int layer = 0; layer < layer_count; ++layer) {
      Image<float>& responses = layers_[layer] =
          Image<float>({integral.size().width / step_, integral.size().height / step_});
      const int lobe = lobe_of(octave, layer);
      const int margin = margin_of(layer);
      tbb::parallel_for(margin, std::max(margin, responses.height() - margin), [&](int y) {
        for (int x = margin; x < responses.width() - margin; ++x) {
          responses(x, y) = curvature_at(integral, x * step_, y * step_, lobe).determinant;
        }
      });
    }
  }

  void add_blobs(int layer, std::vector<Blob>& blobs) const {
    const Image<float>& responses = layers_[layer];
    const int margin = margin_of(layer + 1) + 1;
    for (int y = margin; y < responses.height() - margin; ++y) {
      for (int x = margin; x < responses.width() - margin; ++x) {
        if (responses(x, y) > min_strength && is_peak(x, y, layer)) {
          if (const std::optional<Blob> blob = located(x, y, layer)) {
            blobs.push_back(*blob);
          }
        }
      }
    }
  }

 private:
  [[nodiscard]] int margin_of(int layer) const {
    return 3 * lobe_of(octave_, layer) / 2 / step_ + 1;
  }

  [[nodiscard]] bool is_peak(int x, int y, int layer) const {
    const float own = layers_[layer](x, y);
    for (const int other : {layer, layer - 1, layer + 1}) {
      for (int i = 0; i < 9; ++i) {
        if ((i != 4 || other != layer) && layers_[other](x + i % 3 - 1, y + i / 3 - 1) >= own) {
          return false;
        }
      }
    }
    return true;
  }

  /// The top of the quadratic through a peak's neighbours, if that is near.
  [[nodiscard]] std::optional<Blob> located(int x, int y, int layer) const {
    const auto at = [&](cv::Vec3i away) {
      return layers_[layer + away[2]](x + away[0], y + away[1]);
    };
    const std::array<cv::Vec3i, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    cv::Vec3f slope;
    cv::Matx33f bend;
    for (int i = 0; i < 3; ++i) {
      slope[i] = (at(axes[i]) - at(-axes[i])) / 2;
      for (int j = 0; j < 3; ++j) {
        bend(i, j) = i == j ? at(axes[i]) + at(-axes[i]) - 2 * at({})
                            : (at(axes[i] + axes[j]) - at(axes[i] - axes[j]) -
                               at(axes[j] - axes[i]) + at(-axes[i] - axes[j])) /
                                  4;
      }
    }
    const cv::Vec3f offset = -bend.solve(slope, cv::DECOMP_LU);
    if (!(cv::norm(offset, cv::NORM_INF) < 1)) {
      return std::nullopt;
    }
    constexpr float sigma_per_lobe = 1.2F / 3;
    const int lobe = lobe_of(octave_, layer);
    return Blob{
        (point(x, y) + Point{offset[0], offset[1]}) * static_cast<float>(step_),
        sigma_per_lobe * (static_cast<float>(lobe) + offset[2] * static_cast<float>(2 * step_)),
        at({}), curvature_at(integral_, x * step_, y * step_, lobe).trace > 0};
  }

  const IntegralImage& integral_;
  int octave_;
  int step_;
  std::array<Image<float>, layer_count> layers_;
};

}  // namespace

std::vector<Blob> find_blobs(const IntegralImage& integral, int count) {
  std::vector<Blob> blobs;
  for (int number = 0; number < octave_count; ++number) {
    const Octave octave(integral, number);
    for (int layer = 1; layer + 1 < layer_count; ++layer) {
      octave.add_blobs(layer, blobs);
    }
  }
  std::ranges::stable_sort(blobs, std::greater(), &Blob::strength);
  blobs.resize(std::min<std::size_t>(blobs.size(), count));
  return blobs;
}

}  // namespace stereofuse::surf

#pragma once

#include <algorithm>
#include "core/image/image.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

/// A colour that is already multiplied by its weight, so that filtering both gives a weighted mean.
struct Weighted {
  Rgb sum;
  float weight = 0;

  Weighted operator+(const Weighted& other) const {
    return {sum + other.sum, weight + other.weight};
  }
  Weighted operator*(float scale) const { return {sum * scale, weight * scale}; }
  /// Tends to `otherwise` where the weight falls below `doubt`.
  [[nodiscard]] Rgb mean(Rgb otherwise, float doubt) const {
    return (sum + otherwise * doubt) / (std::max(weight, 0.F) + doubt);
  }
};

/// Spreads values over a picture's surfaces, but hardly across its edges: the fast global smoother
/// of Min and others (2014). OpenCV's fills a table of 200,000 weights for each guide and radius,
/// which for a video's small fields takes longer than the smoothing.
class EdgeSmoother {
 public:
  /// A step of `edge` between neighbours in `guide` weakens their tie e times. In a texture it
  /// takes `in_texture` times the steps around it, if that is more.
  EdgeSmoother(const Proxy& guide, float edge, float in_texture = 0);

  [[nodiscard]] Image<Weighted> operator()(Image<Weighted> values, float radius) const;

 private:
  Image<float> ties_down_;
  Image<float> ties_across_;  ///< Transposed.
};

}  // namespace stereofuse

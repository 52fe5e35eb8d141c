#pragma once

#include <span>
#include <vector>

#include "core/colour/rgb.hpp"

namespace stereofuse {

/// A colour transform sampled on a cubic lattice over the unit cube.
class Lut3d {
 public:
  /// The identity.
  explicit Lut3d(int size);
  Lut3d() : Lut3d(2) {}

  template <typename Transform>
  static Lut3d sampling(int size, Transform transform) {
    Lut3d lut(size);
    for (Rgb& node : lut.nodes_) {
      node = transform(node);
    }
    return lut;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::span<const Rgb> red_fastest_nodes() const { return nodes_; }
  Rgb& node(int r, int g, int b) { return nodes_[(b * size_ + g) * size_ + r]; }

  /// Tetrahedral interpolation, with `colour` clamped to the cube.
  Rgb operator()(Rgb colour) const;

  /// Mends the table so that adding white to a colour never darkens any of its channels.
  void make_monotonic();

  /// Has the size of the larger table.
  friend Lut3d mix(const Lut3d& from, const Lut3d& to, float fraction);

 private:
  int size_;
  std::vector<Rgb> nodes_;
};

}  // namespace stereofuse

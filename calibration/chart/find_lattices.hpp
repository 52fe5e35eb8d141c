#pragma once

#include <array>
#include <span>
#include <vector>

#include "calibration/chart/find_squares.hpp"

namespace stereofuse {

/// A square's position in a lattice of them.
struct LatticeNode {
  Point cell;  ///< Whole numbers.
  Point centre;
};

using Lattice = std::vector<LatticeNode>;

/// Groups squares that stand in rows and columns, which may curve and have gaps.
std::vector<Lattice> find_lattices(std::span<const Square> squares, std::size_t min_nodes);

/// A smooth map from cells to pixels, through a lattice's nodes and a little beyond them.
class LatticeMap {
 public:
  explicit LatticeMap(const Lattice& lattice);

  Point operator()(Point cell) const;

 private:
  static constexpr int term_count = 10;
  [[nodiscard]] std::array<float, term_count> terms(Point cell) const;

  Point middle_;
  std::array<Point, term_count> weights_{};
};

}  // namespace stereofuse

#include "calibration/chart/find_lattices.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>
#include <optional>

namespace stereofuse {
namespace {

float length(Point vector) {
  return std::sqrt(squared_length(vector));
}

/// The square nearest to where `step` leads from `from`, if it is near enough and of a like size.
std::optional<std::size_t> square_at(std::span<const Square> squares, const Square& from,
                                     Point step, float tolerance) {
  constexpr float max_area_ratio = 5;
  std::optional<std::size_t> nearest;
  float minimum = squared_length(step * tolerance);
  for (std::size_t i = 0; i < squares.size(); ++i) {
    const float residual = squared_length(squares[i].centre - from.centre - step);
    const float ratio = squared_length(squares[i].side) / squared_length(from.side);
    if (residual < minimum && ratio < max_area_ratio && ratio * max_area_ratio > 1) {
      minimum = residual;
      nearest = i;
    }
  }
  return nearest;
}

/// The step to the closest neighbour along `side`, either way.
std::optional<Point> first_step(std::span<const Square> squares, const Square& seed, Point side) {
  for (const float pitch : {1.2F, -1.2F, 1.7F, -1.7F, 2.4F, -2.4F}) {
    if (const std::optional<std::size_t> found = square_at(squares, seed, side * pitch, 0.3F)) {
      return (squares[*found].centre - seed.centre) * (pitch > 0 ? 1 : -1);
    }
  }
  return std::nullopt;
}

/// Spreads from `seed`; each square hands on the steps that led to it, so the lattice may curve.
Lattice grow(std::span<const Square> squares, std::size_t seed, std::array<Point, 2> steps,
             std::vector<bool>& taken) {
  constexpr std::size_t max_nodes = 200;
  struct Visit {
    std::size_t square;
    Point cell;
    std::array<Point, 2> steps;
  };
  std::vector<Visit> visits{{seed, {}, steps}};
  taken[seed] = true;
  Lattice lattice;
  for (std::size_t next = 0; next < visits.size() && next < max_nodes; ++next) {
    const Visit visit = visits[next];
    const Square& square = squares[visit.square];
    lattice.push_back({visit.cell, square.centre});
    for (const float count : {1.F, -1.F, 2.F, -2.F}) {
      for (const int axis : {0, 1}) {
        const Point cell = visit.cell + (axis == 0 ? Point{count, 0} : Point{0, count});
        const std::optional<std::size_t> found =
            square_at(squares, square, visit.steps[axis] * count, 0.3F / std::abs(count));
        if (found && !taken[*found] && std::ranges::none_of(visits, [&](const Visit& other) {
              return squared_length(other.cell - cell) == 0;
            })) {
          taken[*found] = true;
          visits.push_back({*found, cell, visit.steps});
          visits.back().steps[axis] = (squares[*found].centre - square.centre) * (1 / count);
        }
      }
    }
  }
  return lattice;
}

}  // namespace

std::vector<Lattice> find_lattices(std::span<const Square> squares, std::size_t min_nodes) {
  constexpr float max_stretch = 1.8F;
  std::vector<Lattice> lattices;
  std::vector<bool> taken(squares.size());
  for (std::size_t seed = 0; seed < squares.size(); ++seed) {
    const Point side = squares[seed].side;
    const std::optional<Point> across =
        taken[seed] ? std::nullopt : first_step(squares, squares[seed], side);
    const std::optional<Point> down =
        across ? first_step(squares, squares[seed], {-side.y, side.x}) : std::nullopt;
    if (!down || length(*across) > max_stretch * length(*down) ||
        length(*down) > max_stretch * length(*across)) {
      continue;
    }
    std::vector<bool> trial = taken;
    if (Lattice lattice = grow(squares, seed, {*across, *down}, trial);
        lattice.size() >= min_nodes) {
      lattices.push_back(std::move(lattice));
      taken = std::move(trial);
    }
  }
  return lattices;
}

std::array<float, LatticeMap::term_count> LatticeMap::terms(Point cell) const {
  const auto [x, y] = (cell - middle_) * 0.4F;
  return {1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y};
}

LatticeMap::LatticeMap(const Lattice& lattice) {
  // Perspective and a fisheye need the higher terms; the ridge keeps them small where nodes are
  // few.
  constexpr std::array<float, term_count> ridge{0,     1e-4F, 1e-4F, 0.02F, 0.02F,
                                                0.02F, 0.05F, 0.05F, 0.05F, 0.05F};
  for (const LatticeNode& node : lattice) {
    middle_ = middle_ + node.cell * (1 / static_cast<float>(lattice.size()));
  }
  using Column = cv::Matx<float, term_count, 1>;
  auto left = cv::Matx<float, term_count, term_count>::diag(Column(ridge.data()));
  cv::Matx<float, term_count, 2> right;
  for (const LatticeNode& node : lattice) {
    const Column row(terms(node.cell).data());
    left += row * row.t();
    right += row * cv::Matx12f(node.centre.x, node.centre.y);
  }
  const cv::Matx<float, term_count, 2> solved = left.solve(right, cv::DECOMP_CHOLESKY);
  for (int term = 0; term < term_count; ++term) {
    weights_[term] = {solved(term, 0), solved(term, 1)};
  }
}

Point LatticeMap::operator()(Point cell) const {
  const std::array<float, term_count> values = terms(cell);
  Point pixel;
  for (int term = 0; term < term_count; ++term) {
    pixel = pixel + weights_[term] * values[term];
  }
  return pixel;
}

}  // namespace stereofuse

#include "calibration/match/camera_terms.hpp"

#include <cmath>

#include "calibration/adjust/hsl.hpp"
#include "calibration/match/clusters.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

struct Powers {
  int x = 0;
  int y = 0;
};

constexpr std::array<Powers, term::field_count> field_powers = [] {
  std::array<Powers, term::field_count> powers{};
  int next = 0;
  for (int degree = 1; degree <= GainField::degree; ++degree) {
    for (int x = 0; x <= degree; ++x) {
      powers.at(next++) = {x, degree - x};
    }
  }
  return powers;
}();

/// Legendre's polynomials, the constant term first. Being orthogonal over the picture, the fine
/// ones cannot stand in for the broad ones, nor any of them for an overall gain.
constexpr std::array<std::array<float, GainField::degree + 1>, GainField::degree + 1> legendre{
    {{1}, {0, 1}, {-0.5F, 0, 1.5F}, {0, -1.5F, 0, 2.5F}, {0.375F, 0, -3.75F, 0, 4.375F}}};

std::array<float, GainField::degree + 1> legendre_values(float at) {
  std::array<float, GainField::degree + 1> values{};
  for (int degree = 0; degree <= GainField::degree; ++degree) {
    for (int power = degree; power >= 0; --power) {
      values[degree] = values[degree] * at + legendre[degree][power];
    }
  }
  return values;
}

}  // namespace

SharedTerms::SharedTerms(std::span<const Rgb> colours, Rgb white_balance)
    : white_balance_(white_balance) {
  std::vector<Lab> balanced;
  balanced.reserve(colours.size());
  for (const Rgb colour : colours) {
    balanced.push_back(lab_from_srgb(with_gain(colour, white_balance)));
  }
  centres_ = find_clusters(balanced, term::clusters.count);
}

std::array<float, term::shared_count> SharedTerms::operator()(Rgb colour) const {
  // Cluster distances in Lab: how softly they blend, and where their say over a colour fades.
  constexpr float blend = 20;
  constexpr float radius = 30;
  std::array<float, term::shared_count> terms{1, colour.r, colour.g, colour.b};

  if (const auto [hue, chroma, lightness] = Hsl::of(colour); chroma > 0) {
    const float sector = hue * term::hues.count / full_turn;
    const int before = static_cast<int>(sector);
    const float fraction = sector - static_cast<float>(before);
    terms[term::hues.first + before % term::hues.count] = chroma * (1 - fraction);
    terms[term::hues.first + (before + 1) % term::hues.count] = chroma * fraction;
  }

  const auto nearness = [](float squared) {
    return square(square(1 / (1 + squared / square(blend))));
  };
  const Lab balanced = lab_from_srgb(with_gain(colour, white_balance_));
  const std::span memberships = std::span(terms).subspan(term::clusters.first, centres_.size());
  float total = nearness(square(radius));
  for (std::size_t k = 0; k < centres_.size(); ++k) {
    memberships[k] = nearness(squared_distance(balanced, centres_[k]));
    total += memberships[k];
  }
  for (float& membership : memberships) {
    membership *= 1 / total;
  }
  return terms;
}

float knot_position(int knot) {
  const float even = static_cast<float>(knot) / (term::curve.count - 1);
  return even * std::sqrt(even);
}

std::array<float, term::curve.count> curve_terms(float value) {
  static const std::array<float, term::curve.count> knots = [] {
    std::array<float, term::curve.count> positions{};
    for (int knot = 0; knot < term::curve.count; ++knot) {
      positions[knot] = knot_position(knot);
    }
    return positions;
  }();
  int below = 0;
  for (int knot = 1; knot + 1 < term::curve.count; ++knot) {
    below += static_cast<int>(value >= knots[knot]);
  }
  std::array<float, term::curve.count> terms{};
  terms[below + 1] = (value - knots[below]) / (knots[below + 1] - knots[below]);
  terms[below] = 1 - terms[below + 1];
  return terms;
}

std::array<float, term::field_count> field_terms(Point position) {
  const auto across = legendre_values(position.x);
  const auto down = legendre_values(position.y);
  std::array<float, term::field_count> terms{};
  for (int k = 0; k < term::field_count; ++k) {
    terms[k] = across[field_powers[k].x] * down[field_powers[k].y];
  }
  return terms;
}

GainField field_from_terms(std::span<const Rgb, term::field_count> weights) {
  GainField field;
  for (int k = 0; k < term::field_count; ++k) {
    const Powers powers = field_powers[k];
    for (int i = 0; i <= powers.x; ++i) {
      for (int j = 0; j <= powers.y; ++j) {
        field.terms[i][j] += weights[k] * (legendre[powers.x][i] * legendre[powers.y][j]);
      }
    }
  }
  return field;
}

}  // namespace stereofuse

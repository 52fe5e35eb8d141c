#pragma once

#include <array>
#include <span>
#include <vector>

#include "calibration/correction/gain_field.hpp"
#include "core/colour/lab.hpp"

namespace stereofuse {

/// A run of the terms that one channel of a camera's correction is a weighted sum of.
struct TermRange {
  int first = 0;
  int count = 0;

  [[nodiscard]] constexpr int end() const { return first + count; }
};

/// The terms in their order. Those before `curve` are the same for all three channels.
namespace term {
constexpr TermRange affine{0, 4};               ///< 1, red, green and blue.
constexpr TermRange hues{affine.end(), 12};     ///< Chroma, shared out around the hue wheel.
constexpr TermRange clusters{hues.end(), 16};   ///< Soft membership of each cluster in Lab.
constexpr TermRange curve{clusters.end(), 11};  ///< The channel's own value, shared among knots.
constexpr TermRange crosstalk{curve.end(), 2};  ///< Light from the next two channels.
constexpr TermRange broad_field{crosstalk.end(), 5};  ///< Gradient and vignetting.
constexpr TermRange fine_field{broad_field.end(), 9};
constexpr int shared_count = curve.first;
constexpr int field_count = broad_field.count + fine_field.count;
constexpr int count = fine_field.end();
}  // namespace term

/// The terms that depend on all three channels of a colour.
class SharedTerms {
 public:
  /// Clusters `colours`, which stand for the scene, after `white_balance`.
  SharedTerms(std::span<const Rgb> colours, Rgb white_balance);

  std::array<float, term::shared_count> operator()(Rgb colour) const;

 private:
  Rgb white_balance_;
  std::vector<Lab> centres_;
};

/// Knots lie closer in the shadows, where cameras' curves bend most.
float knot_position(int knot);
std::array<float, term::curve.count> curve_terms(float value);

std::array<float, term::field_count> field_terms(Point position);
GainField field_from_terms(std::span<const Rgb, term::field_count> weights);

}  // namespace stereofuse

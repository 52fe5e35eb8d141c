#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "core/colour/rgb.hpp"
#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// Which terms of the camera's linear r, g and b are mixed.
enum class ProfileModel {
  matrix,           ///< r, g, b
  root_polynomial,  ///< r, g, b, √rg, √rb, √gb, which all scale with the exposure
  polynomial,       ///< r, g, b, rg, rb, gb, r², g², b², rgb, 1
};

constexpr auto enum_names(ProfileModel /*unused*/) {
  using enum ProfileModel;
  return std::to_array<EnumName<ProfileModel>>(
      {{matrix, "matrix"}, {root_polynomial, "root-polynomial"}, {polynomial, "polynomial"}});
}

/// Simplest first.
constexpr std::array<ProfileModel, 3> profile_models{
    ProfileModel::matrix, ProfileModel::root_polynomial, ProfileModel::polynomial};

std::size_t term_count(ProfileModel model);

/// Takes a camera's R'G'B' to the true colours in sRGB. The default changes only clipped white.
struct CameraProfile {
  /// R'G'B' at evenly spaced inputs from 0 to 1, which undoes the camera's own tone curves.
  std::vector<Rgb> curves{Rgb::grey(0), Rgb::grey(1)};
  Rgb gains = Rgb::grey(1);  ///< On linear light.
  ProfileModel model = ProfileModel::matrix;
  /// What each of the model's terms adds to linear sRGB.
  std::vector<Rgb> weights{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

  /// The first half: linear light in which greys are neutral.
  [[nodiscard]] Rgb light_of(Rgb camera) const;
  /// The second half: linear sRGB, not clipped.
  [[nodiscard]] Rgb mixed(Rgb light) const;
  Rgb operator()(Rgb camera) const;
};

}  // namespace stereofuse

#include "core/colour/lab.hpp"

#include <cmath>
#include <numbers>

namespace stereofuse {
namespace {

// CIE 15: where the cube root gives way to a line, and that line's slope.
constexpr float lab_knee = 216.F / 24389;
constexpr float lab_slope = 24389.F / 27;

float lab_curve(float ratio) {
  return ratio > lab_knee ? std::cbrt(ratio) : (lab_slope * ratio + 16) / 116;
}

float inverse_lab_curve(float value) {
  const float cube = value * value * value;
  return cube > lab_knee ? cube : (116 * value - 16) / lab_slope;
}

constexpr double degree = std::numbers::pi / 180;

/// Rises from 0 for greys to 1 for vivid colours.
double vividness(double chroma) {
  const double seventh = std::pow(chroma, 7);
  return std::sqrt(seventh / (seventh + 6103515625.0));  // 25 to the seventh.
}

double hue_degrees(double a, double b) {
  const double hue = std::atan2(b, a) / degree;
  return hue < 0 ? hue + 360 : hue;
}

}  // namespace

float linear_from_srgb(float encoded) {
  return encoded <= 0.04045F ? encoded / 12.92F : std::pow((encoded + 0.055F) / 1.055F, 2.4F);
}

float srgb_from_linear(float linear) {
  return linear <= 0.0031308F ? linear * 12.92F : 1.055F * std::pow(linear, 1 / 2.4F) - 0.055F;
}

Rgb linear_from_srgb(Rgb encoded) {
  return each_channel(encoded, [](float value) { return linear_from_srgb(value); });
}

Rgb srgb_from_linear(Rgb linear) {
  return each_channel(linear, [](float value) { return srgb_from_linear(value); });
}

Lab lab_from_linear(Rgb linear) {
  // The rows of sRGB's matrix to XYZ, each divided by white's value.
  const float x = lab_curve(dot(linear, {0.433950F, 0.376210F, 0.189840F}));
  const float y = lab_curve(dot(linear, {0.212673F, 0.715152F, 0.072175F}));
  const float z = lab_curve(dot(linear, {0.017757F, 0.109468F, 0.872775F}));
  return {116 * y - 16, 500 * (x - y), 200 * (y - z)};
}

Lab lab_from_srgb(Rgb encoded) {
  return lab_from_linear(linear_from_srgb(encoded));
}

Rgb srgb_from_lab(Lab colour) {
  const float y = (colour.l + 16) / 116;
  const Rgb xyz = each_channel({y + colour.a / 500, y, y - colour.b / 200}, inverse_lab_curve);
  return srgb_from_linear(Rgb{dot(xyz, {3.079955F, -1.537139F, -0.542816F}),
                              dot(xyz, {-0.921259F, 1.876011F, 0.045248F}),
                              dot(xyz, {0.052887F, -0.204026F, 1.151139F})});
}

double ciede2000(Lab first, Lab second) {
  const double plain_chroma = (std::hypot(first.a, first.b) + std::hypot(second.a, second.b)) / 2;
  const double stretch = 1.5 - vividness(plain_chroma) / 2;
  const double chroma1 = std::hypot(first.a * stretch, first.b);
  const double chroma2 = std::hypot(second.a * stretch, second.b);
  const double hue1 = hue_degrees(first.a * stretch, first.b);
  const double hue2 = hue_degrees(second.a * stretch, second.b);

  double turn = hue2 - hue1;
  double hue = (hue1 + hue2) / 2;
  if (std::abs(turn) > 180 + 1e-9) {  // Rounding must not tip exactly opposite hues over.
    turn -= std::copysign(360.0, turn);
    hue += hue < 180 ? 180 : -180;
  }
  const double chroma = (chroma1 + chroma2) / 2;
  const double off_grey = std::pow((first.l + second.l) / 2 - 50, 2);
  const double hue_factor =
      1 - 0.17 * std::cos((hue - 30) * degree) + 0.24 * std::cos(2 * hue * degree) +
      0.32 * std::cos((3 * hue + 6) * degree) - 0.20 * std::cos((4 * hue - 63) * degree);

  const double by_lightness =
      (second.l - first.l) / (1 + 0.015 * off_grey / std::sqrt(20 + off_grey));
  const double by_chroma = (chroma2 - chroma1) / (1 + 0.045 * chroma);
  const double by_hue = 2 * std::sqrt(chroma1 * chroma2) * std::sin(turn / 2 * degree) /
                        (1 + 0.015 * chroma * hue_factor);
  const double blue_rotation =
      -2 * vividness(chroma) * std::sin(60 * std::exp(-std::pow((hue - 275) / 25, 2)) * degree);
  return std::sqrt(by_lightness * by_lightness + by_chroma * by_chroma + by_hue * by_hue +
                   blue_rotation * by_chroma * by_hue);
}

}  // namespace stereofuse

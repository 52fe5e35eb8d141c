#pragma once

#include <algorithm>

namespace stereofuse {

/// Three channels, as a rule R'G'B' with black at 0 and white at 1.
struct Rgb {
  float r = 0;
  float g = 0;
  float b = 0;

  static constexpr Rgb grey(float level) { return {level, level, level}; }

  constexpr float& operator[](int channel) { return channel == 0 ? r : (channel == 1 ? g : b); }
  constexpr float operator[](int channel) const {
    return channel == 0 ? r : (channel == 1 ? g : b);
  }
  [[nodiscard]] constexpr float min() const { return std::min(r, std::min(g, b)); }
  [[nodiscard]] constexpr float max() const { return std::max(r, std::max(g, b)); }
  bool operator==(const Rgb&) const = default;
};

void to_json(auto& json, Rgb colour) {
  json = {colour.r, colour.g, colour.b};
}

constexpr Rgb operator+(Rgb a, Rgb b) {
  return {a.r + b.r, a.g + b.g, a.b + b.b};
}
constexpr Rgb operator-(Rgb a, Rgb b) {
  return {a.r - b.r, a.g - b.g, a.b - b.b};
}
constexpr Rgb operator*(Rgb a, Rgb b) {
  return {a.r * b.r, a.g * b.g, a.b * b.b};
}
constexpr Rgb operator/(Rgb a, Rgb b) {
  return {a.r / b.r, a.g / b.g, a.b / b.b};
}
constexpr Rgb operator*(Rgb a, float scale) {
  return a * Rgb::grey(scale);
}
constexpr Rgb operator/(Rgb a, float scale) {
  return a * (1 / scale);
}
constexpr Rgb& operator+=(Rgb& a, Rgb b) {
  return a = a + b;
}
constexpr float dot(Rgb a, Rgb b) {
  return a.r * b.r + a.g * b.g + a.b * b.b;
}
constexpr Rgb mix(Rgb from, Rgb to, float fraction) {
  return from + (to - from) * fraction;
}

template <typename Function>
constexpr Rgb each_channel(Rgb colour, Function function) {
  return {function(colour.r), function(colour.g), function(colour.b)};
}

constexpr float clamp_unit(float value) {
  return std::min(std::max(value, 0.F), 1.F);
}
constexpr Rgb clamp_unit(Rgb colour) {
  return {clamp_unit(colour.r), clamp_unit(colour.g), clamp_unit(colour.b)};
}

/// By the weights of ITU-R BT.709.
constexpr float luma(Rgb colour) {
  return dot(colour, {0.2126F, 0.7152F, 0.0722F});
}

}  // namespace stereofuse

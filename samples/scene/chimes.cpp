#include "samples/scene/chimes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "samples/scene/noise.hpp"

namespace stereofuse::sample {
namespace {

/// One chime is struck somewhere within each slot of so many seconds.
constexpr double slot_length = 0.27;
/// By then a stroke has faded to a thousandth.
constexpr int slots_heard = 6;

/// Two octaves of C major pentatonic, in which any notes agree.
constexpr std::array pitches{392.0, 440.0, 523.25, 587.33, 659.26, 783.99, 880.0, 1046.5, 1174.66};
/// A free bar's second mode over its first.
constexpr double overtone = 2.756;

double stroke(int slot, double seconds) {
  const double age = seconds - (slot + 0.8 * chance(slot, 101)) * slot_length;
  if (age <= 0) {
    return 0;
  }
  const double pitch = pitches[static_cast<std::size_t>(chance(slot, 102) * pitches.size())];
  const double phase = 2 * std::numbers::pi * pitch * age;
  const double fade = std::exp(-5 * age);
  const double strength = (0.12 + 0.16 * chance(slot, 103)) * std::min(1.0, age / 0.002);
  return strength * fade * (std::sin(phase) + 0.4 * fade * fade * std::sin(overtone * phase));
}

}  // namespace

float chimes(double seconds) {
  const auto latest = static_cast<int>(std::floor(seconds / slot_length));
  double sum = 0;
  for (int slot = latest - slots_heard; slot <= latest; ++slot) {
    sum += stroke(slot, seconds);
  }
  return static_cast<float>(sum);
}

}  // namespace stereofuse::sample

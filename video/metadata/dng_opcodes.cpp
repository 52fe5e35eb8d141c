#include "video/metadata/dng_opcodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

// A list is big-endian in every file: a count, then for each opcode its number, the version that
// introduced it, flags, and its parameters with their length.

namespace stereofuse {
namespace {

GainMap read_gain_map(const ByteView& data) {
  constexpr std::size_t header_bytes = 76;
  const auto whole = [&](std::size_t at) {
    return static_cast<int>(std::min(data.u32(at), 1U << 16));
  };
  const auto real = [](double value) {
    if (!(std::abs(value) < 1e6)) {
      throw MalformedData();
    }
    return static_cast<float>(value);
  };
  GainMap map{
      .area = {whole(4), whole(0), whole(12) - whole(4), whole(8) - whole(0)},
      .pitch = {whole(28), whole(24)},
      .first_plane = whole(16),
      .planes = whole(20),
      .origin = {real(data.f64(64)), real(data.f64(56))},
      .spacing = {std::max(real(data.f64(48)), 1e-6F), std::max(real(data.f64(40)), 1e-6F)}};
  const Size points{whole(36), whole(32)};
  const int planes = whole(72);
  if (map.pitch.area() == 0 || points.area() == 0 || planes < 1 || planes > 4 ||
      data.size() < header_bytes + 4 * points.area() * planes) {
    throw MalformedData();
  }
  map.gains.assign(planes, Image<float>(points));
  for (std::int64_t n = 0; n < points.area() * planes; ++n) {
    map.gains[n % planes].pixels()[n / planes] = real(data.f32(header_bytes + 4 * n));
  }
  return map;
}

}  // namespace

void DngOpcodes::add_list(ByteView list, int number) {
  constexpr std::array names{
      "an unknown one",       "WarpRectilinear",  "WarpFisheye",     "FixVignetteRadial",
      "FixBadPixelsConstant", "FixBadPixelsList", "TrimBounds",      "MapTable",
      "MapPolynomial",        "GainMap",          "DeltaPerRow",     "DeltaPerColumn",
      "ScalePerRow",          "ScalePerColumn",   "WarpRectilinear2"};
  constexpr std::uint32_t gain_map = 9;
  constexpr std::uint32_t optional = 1;
  constexpr std::size_t max_gain_maps = 64;
  list = list.in_order(ByteOrder::big);
  std::size_t at = 4;
  for (std::uint32_t left = list.u32(0); left > 0; --left) {
    const std::uint32_t opcode = list.u32(at);
    const ByteView parameters = list.part(at + 16, list.u32(at + 12));
    const char* name = names[opcode < names.size() ? opcode : 0];
    if (opcode == gain_map && number > 1 && gain_maps.size() < max_gain_maps) {
      gain_maps.push_back(read_gain_map(parameters));
      gain_maps.back().follows_demosaic = number == 3;
    } else if ((list.u32(at + 8) & optional) == 0 && std::ranges::count(others, name) == 0) {
      others.emplace_back(name);
    }
    at += 16 + parameters.size();
  }
}

}  // namespace stereofuse

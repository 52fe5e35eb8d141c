#include "video/metadata/exif.hpp"

#include <array>
#include <bit>
#include <cmath>

namespace stereofuse {
namespace {

constexpr std::uint16_t orientation_tag = 0x0112;
constexpr std::uint16_t exif_directory_tag = 0x8769;
constexpr std::uint16_t maker_note_tag = 0x927C;
constexpr double largest_believable_parallax = 0.4;

/// A signed rational, in per cent of the width. The note has its own byte order and offsets.
double fujifilm_parallax(const ByteView& maker_note) {
  constexpr std::uint16_t parallax_tag = 0xB211;
  const ByteView note = maker_note.in_order(ByteOrder::little);
  const std::optional<ByteView> ratio = TiffDirectory(note, note.u32(8)).bytes(parallax_tag);
  if (!ratio || ratio->u32(4) == 0) {
    return 0;
  }
  return 0.01 * static_cast<std::int32_t>(ratio->u32(0)) / static_cast<std::int32_t>(ratio->u32(4));
}

/// A float in the camera's record: the pixels by which each eye of its 640 moves.
double nintendo_parallax(const TiffDirectory& maker_note) {
  constexpr std::uint16_t camera_record_tag = 0x1101;
  const std::optional<ByteView> record = maker_note.bytes(camera_record_tag);
  if (!record || !record->starts_with("3DS1")) {
    return 0;
  }
  return 2.0 * std::bit_cast<float>(record->in_order(ByteOrder::little).u32(0x28)) / 640;
}

}  // namespace

Orientation exif_orientation(const TiffDirectory& main) {
  constexpr std::array<Orientation, 8> by_code{{{false, false, false},
                                                {false, true, false},
                                                {false, true, true},
                                                {false, false, true},
                                                {true, false, false},
                                                {true, true, false},
                                                {true, true, true},
                                                {true, false, true}}};
  const std::uint32_t code = main.number(orientation_tag).value_or(1);
  return code >= 1 && code <= by_code.size() ? by_code[code - 1] : Orientation{};
}

double exif_parallax(const TiffDirectory& main) {
  constexpr std::uint16_t make_tag = 0x010F;
  const std::optional<TiffDirectory> exif = main.subdirectory(exif_directory_tag);
  const std::optional<ByteView> note = exif ? exif->bytes(maker_note_tag) : std::nullopt;
  double parallax = 0;
  if (note && note->starts_with("FUJIFILM")) {
    parallax = fujifilm_parallax(*note);
  } else if (note && main.bytes(make_tag).value_or(ByteView()).starts_with("Nintendo")) {
    parallax = nintendo_parallax(main.directory_at(*note));
  }
  return std::abs(parallax) <= largest_believable_parallax ? parallax : 0;
}

std::optional<CameraSettings> exif_camera_settings(const TiffDirectory& main) {
  constexpr std::uint16_t exposure_time_tag = 0x829A;
  constexpr std::uint16_t f_number_tag = 0x829D;
  constexpr std::uint16_t iso_tag = 0x8827;
  // TIFF/EP, and so some RAW files, keep these in the main directory.
  const TiffDirectory exif =
      main.bytes(iso_tag) ? main : main.subdirectory(exif_directory_tag).value_or(main);
  const auto ratio = [&](std::uint16_t tag) {
    const std::optional<ByteView> terms = exif.bytes(tag);
    return terms && terms->u32(4) != 0 ? static_cast<double>(terms->u32(0)) / terms->u32(4) : 0;
  };
  const CameraSettings settings{static_cast<double>(exif.number(iso_tag).value_or(0)),
                                ratio(f_number_tag), ratio(exposure_time_tag)};
  return std::isfinite(settings.stops()) ? std::optional(settings) : std::nullopt;
}

}  // namespace stereofuse

#include "video/metadata/exif.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

#include "core/text/phrases.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

constexpr std::uint16_t orientation_tag = 0x0112;
constexpr std::uint16_t exif_directory_tag = 0x8769;
constexpr std::uint16_t gps_directory_tag = 0x8825;
constexpr std::uint16_t maker_note_tag = 0x927C;
constexpr std::uint16_t make_tag = 0x010F;
constexpr std::uint16_t model_tag = 0x0110;
constexpr std::uint16_t exposure_time_tag = 0x829A;
constexpr std::uint16_t f_number_tag = 0x829D;
constexpr std::uint16_t iso_tag = 0x8827;
constexpr std::uint16_t time_taken_tag = 0x9003;
constexpr std::uint16_t focal_length_tag = 0x920A;
constexpr std::uint16_t time_fraction_tag = 0x9291;
constexpr std::uint16_t lens_model_tag = 0xA434;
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
  return 2.0 * record->in_order(ByteOrder::little).f32(0x28) / 640;
}

using TagRange = std::pair<std::uint16_t, std::uint16_t>;

/// Description, make, model, time, artist and copyright.
constexpr auto main_tags = std::to_array<TagRange>(
    {{0x010E, model_tag}, {0x0132, 0x0132}, {0x013B, 0x013B}, {0x8298, 0x8298}});
/// Exposure, times, light, lens and serial numbers (CIPA DC-008, tables 8 and 9).
constexpr auto photo_tags = std::to_array<TagRange>({{exposure_time_tag, f_number_tag},
                                                     {0x8822, 0x8822},
                                                     {iso_tag, iso_tag},
                                                     {0x8830, 0x8835},
                                                     {time_taken_tag, 0x9012},
                                                     {0x9201, focal_length_tag},
                                                     {0x9290, 0x9292},
                                                     {0xA402, 0xA40A},
                                                     {0xA430, 0xA435}});
constexpr auto gps_tags = std::to_array<TagRange>({{0, 0x1F}});

/// The three directories must fit in one JPEG segment of 64 KiB.
void copy_tags(const TiffDirectory& directory, std::span<const TagRange> wanted,
               TiffFields& fields) {
  std::size_t room = 12'000;
  for (const std::uint16_t tag : directory.tags()) {
    const auto holds = [&](TagRange range) { return tag >= range.first && tag <= range.second; };
    try {
      if (std::ranges::any_of(wanted, holds) && directory.bytes(tag)->size() < room) {
        room -= fields.insert_or_assign(tag, directory.field(tag)).first->second.bytes.size();
      }
    } catch (const MalformedData&) {
      continue;
    }
  }
}

}  // namespace

ExifRecord exif_record(const TiffDirectory& main) {
  ExifRecord record;
  copy_tags(main, main_tags, record.main);
  copy_tags(main, photo_tags, record.photo);  // Where TIFF/EP keeps them.
  try {
    if (const std::optional<TiffDirectory> photo = main.subdirectory(exif_directory_tag)) {
      copy_tags(*photo, photo_tags, record.photo);
    }
    if (const std::optional<TiffDirectory> gps = main.subdirectory(gps_directory_tag)) {
      copy_tags(*gps, gps_tags, record.gps);
    }
  } catch (const MalformedData&) {
    return record;
  }
  return record;
}

ExifRecord exif_record(const CameraRecord& camera, std::string creation_time) {
  std::ranges::replace(creation_time, '-', ':');
  std::ranges::replace(creation_time, 'T', ' ');
  ExifRecord record;
  const auto set_text = [](TiffFields& fields, std::uint16_t tag, const std::string& text) {
    if (!text.empty()) {
      fields[tag] = TiffField::of_text(text);
    }
  };
  set_text(record.main, make_tag, camera.make);
  set_text(record.main, model_tag, camera.model);
  set_text(record.photo, lens_model_tag, camera.lens);
  set_text(record.photo, time_taken_tag, creation_time);
  for (const auto& [tag, value] : {std::pair{exposure_time_tag, camera.shutter},
                                   {f_number_tag, camera.aperture},
                                   {focal_length_tag, camera.focal_length}}) {
    if (value) {
      record.photo[tag] = TiffField::of_ratio(*value);
    }
  }
  if (camera.iso) {
    record.photo[iso_tag] = TiffField::of_number(
        TiffType::unsigned_short, static_cast<std::uint32_t>(std::min(*camera.iso, 65535.0)));
  }
  return record;
}

Orientation exif_orientation(const TiffDirectory& main) {
  return orientation_by_code(main.number(orientation_tag).value_or(1));
}

Orientation orientation_by_code(std::uint32_t code) {
  constexpr std::array<Orientation, 8> by_code{{{false, false, false},
                                                {false, true, false},
                                                {false, true, true},
                                                {false, false, true},
                                                {true, false, false},
                                                {true, true, false},
                                                {true, true, true},
                                                {true, false, true}}};

  return code >= 1 && code <= by_code.size() ? by_code[code - 1] : Orientation{};
}

double exif_parallax(const TiffDirectory& main) {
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

std::optional<double> exif_time(const TiffDirectory& main) {
  const TiffDirectory exif =
      main.bytes(time_taken_tag) ? main : main.subdirectory(exif_directory_tag).value_or(main);
  const auto text = [&](std::uint16_t tag) {
    const auto bytes = exif.bytes(tag).value_or(ByteView()).bytes();
    return std::string(bytes.begin(), std::ranges::find(bytes, 0));
  };
  std::tm taken{};
  if (strptime(text(time_taken_tag).c_str(), "%Y:%m:%d %T", &taken) == nullptr) {
    return std::nullopt;
  }
  return static_cast<double>(timegm(&taken)) +
         number_in("0." + std::string(trimmed(text(time_fraction_tag)))).value_or(0);
}

std::optional<CameraSettings> exif_camera_settings(const TiffDirectory& main) {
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

#include "tests/support/picture_bytes.hpp"

#include <lcms2.h>

#include <array>
#include <bit>

namespace stereofuse::test {
namespace {

using namespace std::string_literals;

enum class FieldType { text = 2, short_number = 3, long_number = 4, bytes = 7, signed_ratio = 10 };

struct Field {
  std::uint16_t tag;
  FieldType type;
  std::size_t count;
  std::string value;
};

std::size_t table_bytes(std::size_t fields) {
  return 2 + 12 * fields + 4;
}

/// A directory that is to lie at `offset`, followed by its long values.
std::string directory(const std::vector<Field>& fields, std::size_t offset, ByteOrder order,
                      std::uint32_t next = 0) {
  std::string table = encoded(static_cast<std::uint32_t>(fields.size()), 2, order);
  std::string values;
  for (const Field& field : fields) {
    table += encoded(field.tag, 2, order) + encoded(static_cast<int>(field.type), 2, order) +
             encoded(static_cast<std::uint32_t>(field.count), 4, order);
    if (field.value.size() <= 4) {
      table += field.value + std::string(4 - field.value.size(), '\0');
    } else {
      table +=
          encoded(static_cast<std::uint32_t>(offset + table_bytes(fields.size()) + values.size()),
                  4, order);
      values += field.value;
    }
  }
  return table + encoded(next, 4, order) + values;
}

std::string tiff_header(ByteOrder order) {
  return (order == ByteOrder::big ? "MM" : "II") + encoded(42, 2, order) + encoded(8, 4, order);
}

constexpr std::size_t make_bytes = 10;
const std::size_t exif_directory_offset = 8 + table_bytes(2) + make_bytes;
const std::size_t maker_note_offset = exif_directory_offset + table_bytes(1);

std::string exif_with_maker_note(std::string make, const std::string& note) {
  make.resize(make_bytes);
  const auto order = ByteOrder::big;
  return tiff_header(order) +
         directory({{0x010F, FieldType::text, make_bytes, make},
                    {0x8769, FieldType::long_number, 1,
                     encoded(static_cast<std::uint32_t>(exif_directory_offset), 4)}},
                   8, order) +
         directory({{0x927C, FieldType::bytes, note.size(), note}}, exif_directory_offset, order);
}

std::string viewpoint_directory(const MpoPicture& picture, std::size_t offset, ByteOrder order) {
  return directory(
      {{0xB101, FieldType::long_number, 1, encoded(picture.viewpoint_number, 4, order)}}, offset,
      order);
}

}  // namespace

ByteView view_of(const std::string& bytes) {
  return ByteView({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
}

std::string encoded(std::uint32_t value, int length, ByteOrder order) {
  std::string bytes;
  for (int i = 0; i < length; ++i) {
    bytes += static_cast<char>(value >> 8 * (order == ByteOrder::big ? length - 1 - i : i));
  }
  return bytes;
}

std::string with_segment(const std::string& jpeg, int marker, const std::string& body) {
  return jpeg.substr(0, 2) + encoded(0xFF00 + marker, 2) +
         encoded(static_cast<std::uint32_t>(body.size() + 2), 2) + body + jpeg.substr(2);
}

std::string with_png_chunk(const std::string& png, const std::string& name,
                           const std::string& body) {
  constexpr std::size_t after_header = 33;
  return png.substr(0, after_header) + encoded(static_cast<std::uint32_t>(body.size()), 4) + name +
         body + encoded(0, 4) + png.substr(after_header);
}

std::string exif_with_orientation(int code, ByteOrder order) {
  return tiff_header(order) +
         directory({{0x0112, FieldType::short_number, 1, encoded(code, 2, order)}}, 8, order);
}

std::string exif_with_fujifilm_parallax(int hundredths_of_a_percent) {
  const auto order = ByteOrder::little;
  const std::string ratio = encoded(hundredths_of_a_percent, 4, order) + encoded(100, 4, order);
  return exif_with_maker_note(
      "FUJIFILM", "FUJIFILM" + encoded(12, 4, order) +
                      directory({{0xB211, FieldType::signed_ratio, 1, ratio}}, 12, order));
}

std::string exif_with_nintendo_parallax(float pixels) {
  const std::string record = "3DS1" + std::string(0x24, '\0') +
                             encoded(std::bit_cast<std::uint32_t>(pixels), 4, ByteOrder::little);
  return exif_with_maker_note(
      "Nintendo", directory({{0x1101, FieldType::bytes, record.size(), record}}, maker_note_offset,
                            ByteOrder::big));
}

std::string with_exif(const std::string& jpeg, const std::string& exif) {
  return with_segment(jpeg, 0xE1, "Exif\0\0"s + exif);
}

std::string icc_profile(IccPrimaries primaries) {
  const cmsCIExyY d65{0.3127, 0.3290, 1};
  const cmsCIExyYTRIPLE srgb{{0.64, 0.33, 1}, {0.30, 0.60, 1}, {0.15, 0.06, 1}};
  const cmsCIExyYTRIPLE p3{{0.68, 0.32, 1}, {0.265, 0.69, 1}, {0.15, 0.06, 1}};
  const std::array terms{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  cmsToneCurve* curve = cmsBuildParametricToneCurve(nullptr, 4, terms.data());
  const std::array curves{curve, curve, curve};
  cmsHPROFILE profile =
      cmsCreateRGBProfile(&d65, primaries == IccPrimaries::srgb ? &srgb : &p3, curves.data());
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  std::string bytes(size, '\0');
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  cmsFreeToneCurve(curve);
  return bytes;
}

std::string mpo_of(const std::vector<MpoPicture>& pictures, ByteOrder order, std::size_t gap) {
  constexpr std::size_t index_offset = 10;
  const std::size_t attributes_offset = 8 + table_bytes(1) + 16 * pictures.size();
  const std::size_t first_size = pictures[0].jpeg.size() + 8 + attributes_offset + table_bytes(1);
  std::string entries = encoded(pictures[0].type, 4, order) + std::string(12, '\0');
  std::string rest;
  for (std::size_t n = 1; n < pictures.size(); ++n) {
    rest += std::string(gap, '\0');
    entries +=
        encoded(pictures[n].type, 4, order) + encoded(0, 4) +
        encoded(static_cast<std::uint32_t>(first_size + rest.size() - index_offset), 4, order) +
        encoded(0, 4);
    rest +=
        with_segment(pictures[n].jpeg, 0xE2,
                     "MPF\0"s + tiff_header(order) + viewpoint_directory(pictures[n], 8, order));
  }
  const std::string index = directory({{0xB002, FieldType::bytes, entries.size(), entries}}, 8,
                                      order, static_cast<std::uint32_t>(attributes_offset));
  return with_segment(pictures[0].jpeg, 0xE2,
                      "MPF\0"s + tiff_header(order) + index +
                          viewpoint_directory(pictures[0], attributes_offset, order)) +
         rest;
}

}  // namespace stereofuse::test

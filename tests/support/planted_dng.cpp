#include "tests/support/planted_dng.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

#include "core/colour/colour_matrix.hpp"

namespace stereofuse::test {
namespace {

using namespace std::string_literals;

constexpr int stated_white = 16000;
constexpr ColourMatrix camera_from_srgb{
    {{{0.7F, 0.2F, 0.1F}, {0.1F, 0.8F, 0.1F}, {0.05F, 0.25F, 0.7F}}}};
constexpr ColourMatrix srgb_from_xyz{{{{3.240454F, -1.537139F, -0.498531F},
                                       {-0.969266F, 1.876011F, 0.041556F},
                                       {0.055643F, -0.204026F, 1.057225F}}}};

struct DngField {
  int type = 0;
  std::size_t count = 0;
  std::string data;
};

DngField bytes_field(const std::string& data, int type = 1) {
  return {type, data.size(), data};
}

DngField numbers(const std::vector<int>& values, int length = 2) {
  DngField field{length == 2 ? 3 : 4, values.size()};
  for (const int value : values) {
    field.data += little_endian(value, length);
  }
  return field;
}

DngField fractions(const std::vector<Rgb>& rows, int type) {
  constexpr int denominator = 100'000;
  DngField field{type, 3 * rows.size()};
  for (std::size_t i = 0; i < field.count; ++i) {
    field.data +=
        little_endian(std::lround(rows[i / 3][static_cast<int>(i % 3)] * denominator), 4) +
        little_endian(denominator, 4);
  }
  return field;
}

/// The directory and its values come first, and the samples last.
std::string tiff_of(std::map<int, DngField> fields, const TiffFields& more,
                    const std::string& samples) {
  int samples_at = 2048;
  for (const auto& [tag, field] : more) {
    samples_at += static_cast<int>(field.bytes.size());
    fields[tag] = {static_cast<int>(field.type),
                   field.bytes.size() / value_bytes(field.type),
                   {field.bytes.begin(), field.bytes.end()}};
  }
  fields[273] = numbers({samples_at}, 4);
  fields[279] = numbers({static_cast<int>(samples.size())}, 4);
  std::string file =
      "II" + little_endian(42, 2) + little_endian(8, 4) + little_endian(fields.size(), 2);
  const std::size_t values_at = file.size() + 12 * fields.size() + 4;
  std::string values;
  for (auto& [tag, field] : fields) {
    file += little_endian(tag, 2) + little_endian(field.type, 2) + little_endian(field.count, 4);
    if (field.data.size() > 4) {
      file += little_endian(values_at + values.size(), 4);
      values += field.data;
    } else {
      field.data.resize(4);
      file += field.data;
    }
  }
  file += little_endian(0, 4) + values;
  file.resize(samples_at);
  return file + samples;
}

}  // namespace

std::string little_endian(std::size_t value, int length) {
  std::string bytes;
  for (int i = 0; i < length; ++i) {
    bytes += static_cast<char>(value >> (8 * i));
  }
  return bytes;
}

std::string PlantedDng::bytes() const {
  const auto period = static_cast<int>(std::lround(std::sqrt(filters.size())));
  std::string channels = filters;
  for (char& letter : channels) {
    letter = static_cast<char>(std::string_view("RGB").find(letter));
  }
  const auto range = static_cast<float>(stated_white - std::ranges::max(black));
  std::string samples;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Rgb seen = camera_from_srgb(scene(x, y)) * light;
      const auto code =
          static_cast<int>(std::lround(seen[channels[y % period * period + x % period]] * range)) +
          black[y % 2 * 2 + x % 2] + (extra_black ? extra_black(x, y) : 0);
      const bool is_hot = std::ranges::count(hot_pixels, std::array{x, y}) > 0;
      samples += little_endian(std::clamp(code + (is_hot ? 6000 : 0), 0, clip), 2);
    }
  }
  const auto [red, green, blue] = (camera_from_srgb * srgb_from_xyz).rows;
  return tiff_of({{256, numbers({size.width})},
                  {257, numbers({size.height})},
                  {258, numbers({16})},
                  {259, numbers({1})},
                  {262, numbers({32803})},
                  {271, bytes_field("Planted\0"s, 2)},
                  {272, bytes_field("One\0"s, 2)},
                  {274, numbers({exif_orientation})},
                  {277, numbers({1})},
                  {33421, numbers({period, period})},
                  {33422, bytes_field(channels)},
                  {50706, bytes_field({1, 4, 0, 0})},
                  {50713, numbers({2, 2})},
                  {50714, numbers({black.begin(), black.end()})},
                  {50717, numbers({stated_white})},
                  {50721, fractions({red * 0.5F, green, blue * 0.7F}, 10)},
                  {50728, fractions({recorded_light}, 5)},
                  {50778, numbers({21})}},
                 tags, samples);
}

}  // namespace stereofuse::test

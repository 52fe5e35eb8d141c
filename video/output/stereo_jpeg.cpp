// An MPO (CIPA DC-007) is whole JPEG files one after another. Each has an APP2 segment, "MPF\0",
// that holds TIFF directories: its own attributes, and in the first file, before those, an index of
// all the pictures. Offsets count from the segment's TIFF header.
//
// A JPS is one JPEG with an APP3 segment, "_JPSJPS_", whose descriptor says how it is packed.

#include "video/output/stereo_jpeg.hpp"

#include <array>
#include <string_view>

namespace stereofuse {
namespace {

using namespace std::string_view_literals;
using Bytes = std::vector<std::uint8_t>;

constexpr std::uint16_t app2 = 0xFFE2;
constexpr std::uint16_t app3 = 0xFFE3;
constexpr std::size_t segment_header_size = 4;
constexpr std::string_view mpf_signature = "MPF\0"sv;

void put16(Bytes& bytes, std::size_t value) {
  bytes.push_back(static_cast<std::uint8_t>(value >> 8));
  bytes.push_back(static_cast<std::uint8_t>(value));
}

void put32(Bytes& bytes, std::size_t value) {
  put16(bytes, value >> 16);
  put16(bytes, value);
}

template <typename Range>
void put(Bytes& bytes, const Range& more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

/// Where a new segment goes: after the start marker and the JFIF segment, which must come first.
std::size_t insertion_point(std::span<const std::uint8_t> jpeg) {
  const bool has_jfif = jpeg[3] == 0xE0;
  return has_jfif ? 4 + (std::size_t{jpeg[4]} << 8 | jpeg[5]) : 2;
}

void put_with_segment(Bytes& file, std::span<const std::uint8_t> jpeg, std::uint16_t marker,
                      const Bytes& payload) {
  put(file, jpeg.first(insertion_point(jpeg)));
  put16(file, marker);
  put16(file, payload.size() + 2);
  put(file, payload);
  put(file, jpeg.subspan(insertion_point(jpeg)));
}

enum class FieldType { unsigned_long = 4, rational = 5, undefined = 7, signed_rational = 10 };

struct Field {
  std::uint16_t tag = 0;
  FieldType type = FieldType::unsigned_long;
  std::size_t count = 1;
  std::size_t value = 0;  ///< Or the offset of a value that takes more than four bytes.
};

constexpr Field version_field{0xB000, FieldType::undefined, 4, 0x30313030};  // "0100"

constexpr std::size_t directory_size(std::size_t fields) {
  return 2 + 12 * fields + 4;
}

void put_directory(Bytes& tiff, std::initializer_list<Field> fields, std::size_t next_directory) {
  put16(tiff, fields.size());
  for (const Field& field : fields) {
    put16(tiff, field.tag);
    put16(tiff, static_cast<std::size_t>(field.type));
    put32(tiff, field.count);
    put32(tiff, field.value);
  }
  put32(tiff, next_directory);
}

struct IndexEntry {
  std::size_t size = 0;
  std::size_t offset = 0;
};

void put_index(Bytes& tiff, std::span<const IndexEntry> index) {
  constexpr std::size_t entry_size = 16;
  constexpr std::size_t disparity_image = 0x020002;
  constexpr std::size_t representative = 1U << 29;
  const std::size_t entries = tiff.size() + directory_size(3);
  put_directory(tiff,
                {version_field,
                 {0xB001, FieldType::unsigned_long, 1, index.size()},
                 {0xB002, FieldType::undefined, entry_size * index.size(), entries}},
                entries + entry_size * index.size());
  for (const IndexEntry& entry : index) {
    put32(tiff, disparity_image | (entry.offset == 0 ? representative : 0));
    put32(tiff, entry.size);
    put32(tiff, entry.offset);
    put32(tiff, 0);  // No dependent pictures.
  }
}

void put_attributes(Bytes& tiff, std::size_t view) {
  const std::size_t values = tiff.size() + directory_size(5);
  put_directory(tiff,
                {version_field,
                 {0xB101, FieldType::unsigned_long, 1, view + 1},  // This viewpoint, from the left.
                 {0xB204, FieldType::unsigned_long, 1, 1},         // The base viewpoint.
                 {0xB205, FieldType::signed_rational, 1, values},  // Convergence angle.
                 {0xB206, FieldType::rational, 1, values + 8}},    // Baseline length.
                0);
  tiff.insert(tiff.end(), 16, 0xFF);  // Both are unknown.
}

Bytes mpf_payload(std::size_t view, std::span<const IndexEntry> index) {
  Bytes tiff;
  put(tiff, "MM\0*\0\0\0\x08"sv);
  if (view == 0) {
    put_index(tiff, index);
  }
  put_attributes(tiff, view);
  Bytes payload;
  put(payload, mpf_signature);
  put(payload, tiff);
  return payload;
}

}  // namespace

Bytes as_jps(std::span<const std::uint8_t> jpeg) {
  constexpr std::size_t stereoscopic = 0x01;
  constexpr std::size_t side_by_side = 0x0200;
  Bytes payload;
  put(payload, "_JPSJPS_"sv);
  put16(payload, 4);
  put32(payload, stereoscopic | side_by_side);
  Bytes file;
  put_with_segment(file, jpeg, app3, payload);
  return file;
}

Bytes as_mpo(std::span<const Bytes> jpegs) {
  const std::size_t tiff_header =
      insertion_point(jpegs.front()) + segment_header_size + mpf_signature.size();
  // A segment's size does not depend on the values in the index.
  std::vector<IndexEntry> index(jpegs.size());
  std::size_t start = 0;
  for (std::size_t view = 0; view < jpegs.size(); ++view) {
    const std::size_t size =
        jpegs[view].size() + segment_header_size + mpf_payload(view, index).size();
    index[view] = {size, view == 0 ? 0 : start - tiff_header};
    start += size;
  }
  Bytes file;
  for (std::size_t view = 0; view < jpegs.size(); ++view) {
    put_with_segment(file, jpegs[view], app2, mpf_payload(view, index));
  }
  return file;
}

}  // namespace stereofuse

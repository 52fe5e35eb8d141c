// An MPO (CIPA DC-007) is whole JPEG files one after another. Each has an APP2 segment, "MPF\0",
// that holds TIFF directories: its own attributes, and in the first file, before those, an index of
// all the pictures. Offsets count from the segment's TIFF header.
//
// A JPS is one JPEG with an APP3 segment, "_JPSJPS_", whose descriptor says how it is packed.

#include "video/output/stereo_jpeg.hpp"
#include "video/output/tiff_structure.hpp"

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

template <typename Word, typename Range>
void put(std::vector<Word>& words, const Range& more) {
  words.insert(words.end(), more.begin(), more.end());
}

/// Where a new segment goes: after the start marker and the Exif segment, which must come first.
std::size_t insertion_point(std::span<const std::uint8_t> jpeg) {
  return 4 + (std::size_t{jpeg[4]} << 8 | jpeg[5]);
}

void put_with_segment(Bytes& file, std::span<const std::uint8_t> jpeg, std::uint16_t marker,
                      const Bytes& payload) {
  put(file, jpeg.first(insertion_point(jpeg)));
  put16(file, marker);
  put16(file, payload.size() + 2);
  put(file, payload);
  put(file, jpeg.subspan(insertion_point(jpeg)));
}

struct IndexEntry {
  std::size_t size = 0;
  std::size_t offset = 0;
};

TiffField index_field(std::span<const IndexEntry> index) {
  constexpr std::uint32_t disparity_image = 0x020002;
  constexpr std::uint32_t representative = 1U << 29;
  std::vector<std::uint32_t> words;
  for (const auto& [size, offset] : index) {
    // The last word says that no other picture depends on this one.
    put(words,
        std::array{disparity_image | (offset == 0 ? representative : 0),
                   static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(offset), 0U});
  }
  return {TiffType::undefined, TiffField::of_numbers(TiffType::unsigned_long, words).bytes};
}

Bytes mpf_payload(std::size_t view, std::span<const IndexEntry> index) {
  const auto number = [](std::size_t value) {
    return TiffField::of_number(TiffType::unsigned_long, static_cast<std::uint32_t>(value));
  };
  const TiffField version = TiffField::of_text("0100", TiffType::undefined);
  const Bytes unknown(8, 0xFF);
  TiffStructure tiff;
  if (view == 0) {
    tiff.append_directory(
        {{0xB000, version}, {0xB001, number(index.size())}, {0xB002, index_field(index)}});
  }
  tiff.append_directory({{0xB000, version},
                         {0xB101, number(view + 1)},  // This viewpoint, from the left.
                         {0xB204, number(1)},         // The base viewpoint.
                         {0xB205, {TiffType::signed_rational, unknown}},  // Convergence angle.
                         {0xB206, {TiffType::rational, unknown}}});       // Baseline length.
  Bytes payload;
  put(payload, mpf_signature);
  put(payload, tiff.bytes);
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

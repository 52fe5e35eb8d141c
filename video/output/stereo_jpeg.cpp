// An MPO (CIPA DC-007) is whole JPEG files one after another. Each has an APP2 segment, "MPF\0",
// that holds TIFF directories: its own attributes, and in the first file, before those, an index of
// all the pictures. Offsets count from the segment's TIFF header.
//
// A JPS is one JPEG with an APP3 segment, "_JPSJPS_", whose descriptor says how it is packed.

#include "video/output/stereo_jpeg.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <string_view>

#include "video/ffmpeg/base64.hpp"
#include "video/metadata/panorama_xmp.hpp"
#include "video/output/box_writer.hpp"
#include "video/output/tiff_structure.hpp"

extern "C" {
#include <libavutil/md5.h>
}

namespace stereofuse {
namespace {

using namespace std::string_view_literals;
using Bytes = std::vector<std::uint8_t>;

constexpr std::uint16_t app1 = 0xFFE1;
constexpr std::uint16_t app2 = 0xFFE2;
constexpr std::uint16_t app3 = 0xFFE3;
constexpr std::size_t segment_header_size = 4;
constexpr std::string_view mpf_signature = "MPF\0"sv;

/// Where a new segment goes: after the start marker and the Exif segment, which must come first.
std::size_t insertion_point(std::span<const std::uint8_t> jpeg) {
  return 4 + (std::size_t{jpeg[4]} << 8 | jpeg[5]);
}

std::string jpeg_segment(std::uint16_t marker, const std::string& payload) {
  return big_endian(marker, 2) + big_endian(payload.size() + 2, 2) + payload;
}

Bytes with_segments(std::span<const std::uint8_t> jpeg, const std::string& segments) {
  Bytes file(jpeg.begin(), jpeg.end());
  file.insert(file.begin() + insertion_point(jpeg), segments.begin(), segments.end());
  return file;
}

std::string xmp_segment(std::string_view signature, const std::string& payload) {
  return jpeg_segment(app1, std::string(signature) + '\0' + payload);
}

std::string xmp_packet(const std::string& properties) {
  return fmt::format(
      R"(<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)"
      R"(<rdf:Description rdf:about="" xmlns:GPano="{}" xmlns:GImage="{}" )"
      R"(xmlns:xmpNote="http://ns.adobe.com/xmp/note/"{}/></rdf:RDF></x:xmpmeta>)",
      panorama_namespace, image_namespace, properties);
}

std::string panorama_properties(Size size, const ProjectionRecord& projection) {
  const double full_width = size.width * 360 / projection.degrees_across();
  const double full_height = size.height * 180 / projection.degrees_down();
  return fmt::format(
      R"( GPano:ProjectionType="equirectangular" GPano:FullPanoWidthPixels="{:.0f}")"
      R"( GPano:FullPanoHeightPixels="{:.0f}" GPano:CroppedAreaLeftPixels="{:.0f}")"
      R"( GPano:CroppedAreaTopPixels="{:.0f}" GPano:CroppedAreaImageWidthPixels="{}")"
      R"( GPano:CroppedAreaImageHeightPixels="{}")",
      full_width, full_height, full_width * projection.left, full_height * projection.top,
      size.width, size.height);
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
    words.insert(words.end(),
                 {disparity_image | (offset == 0 ? representative : 0),
                  static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(offset), 0U});
  }
  return {TiffType::undefined, TiffField::of_numbers(TiffType::unsigned_long, words).bytes};
}

std::string mpf_segment(std::size_t view, std::span<const IndexEntry> index) {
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
  return jpeg_segment(app2,
                      std::string(mpf_signature).append(tiff.bytes.begin(), tiff.bytes.end()));
}

}  // namespace

Bytes as_jps(std::span<const std::uint8_t> jpeg) {
  constexpr std::size_t stereoscopic = 0x01;
  constexpr std::size_t side_by_side = 0x0200;
  return with_segments(jpeg, jpeg_segment(app3, "_JPSJPS_" + big_endian(4, 2) +
                                                    big_endian(stereoscopic | side_by_side, 4)));
}

Bytes as_panorama(std::span<const std::uint8_t> jpeg, Size size, const ProjectionRecord& projection,
                  std::span<const std::uint8_t> right_eye) {
  constexpr std::size_t part_bytes = 65000;
  std::string properties = panorama_properties(size, projection);
  std::string extended;
  std::string digest;
  if (!right_eye.empty()) {
    extended = xmp_packet(fmt::format(R"( GImage:Data="{}")", base64(right_eye)));
    std::array<std::uint8_t, 16> sum{};
    av_md5_sum(sum.data(), reinterpret_cast<const std::uint8_t*>(extended.data()), extended.size());
    digest = fmt::format("{:02X}", fmt::join(sum, ""));
    properties += fmt::format(R"( GImage:Mime="image/jpeg" xmpNote:HasExtendedXMP="{}")", digest);
  }
  std::string segments = xmp_segment(xmp_signature, xmp_packet(properties));
  for (std::size_t offset = 0; offset < extended.size(); offset += part_bytes) {
    segments += xmp_segment(extended_xmp_signature, digest + big_endian(extended.size(), 4) +
                                                        big_endian(offset, 4) +
                                                        extended.substr(offset, part_bytes));
  }
  return with_segments(jpeg, segments);
}

Bytes as_mpo(std::span<const Bytes> jpegs) {
  const std::size_t tiff_header =
      insertion_point(jpegs.front()) + segment_header_size + mpf_signature.size();
  // A segment's size does not depend on the values in the index.
  std::vector<IndexEntry> index(jpegs.size());
  std::size_t start = 0;
  for (std::size_t view = 0; view < jpegs.size(); ++view) {
    const std::size_t size = jpegs[view].size() + mpf_segment(view, index).size();
    index[view] = {size, view == 0 ? 0 : start - tiff_header};
    start += size;
  }
  Bytes file;
  for (std::size_t view = 0; view < jpegs.size(); ++view) {
    const Bytes marked = with_segments(jpegs[view], mpf_segment(view, index));
    file.insert(file.end(), marked.begin(), marked.end());
  }
  return file;
}

}  // namespace stereofuse

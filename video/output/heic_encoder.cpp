#include "video/output/heic_encoder.hpp"

#include <cmath>
#include <numbers>
#include <string>

#include "video/ffmpeg/format_mapping.hpp"
#include "video/metadata/spatial_tags.hpp"
#include "video/output/box_writer.hpp"
#include "video/output/encoder.hpp"
#include "video/output/encoder_settings.hpp"

// A HEIF file (ISO/IEC 23008-12) lists its items in a `meta` box: their types, the properties that
// each has, and where their data lies in the `mdat` box. Items and properties count from 1.

namespace stereofuse {
namespace {

using namespace std::string_literals;

/// Splits HEVC data at its start codes.
std::vector<std::string> nal_units(const std::uint8_t* data, int size) {
  const std::string stream(data, data + size);
  const std::string start_code = "\0\0\1"s;
  std::vector<std::string> units;
  for (std::size_t at = stream.find(start_code); at != std::string::npos;) {
    const std::size_t begin = at + start_code.size();
    at = stream.find(start_code, begin);
    const std::string unit = stream.substr(begin, at - begin);
    units.push_back(unit.substr(0, unit.find_last_not_of('\0') + 1));
  }
  return units;
}

/// The `hvcC` box (ISO/IEC 14496-15, 8.3.3) of 8-bit 4:2:0 pictures.
std::string hevc_configuration(const AVCodecContext& encoder) {
  constexpr int sequence_parameters = 33;
  std::string profile;
  std::string arrays;
  int count = 0;
  for (const std::string& unit : nal_units(encoder.extradata, encoder.extradata_size)) {
    const int type = unit[0] >> 1 & 0x3F;
    arrays += big_endian(0x80 | type, 1) + big_endian(1, 2) + big_endian(unit.size(), 2) + unit;
    ++count;
    if (type == sequence_parameters) {
      profile = unit;
      for (std::size_t at = 0; (at = profile.find("\0\0\3"s, at)) != std::string::npos; at += 2) {
        profile.erase(at + 2, 1);  // It only keeps the data from looking like a start code.
      }
    }
  }
  return make_box("hvcC", "\1" + profile.substr(3, 12) + "\xF0\0\xFC\xFD\xF8\xF8\0\0\x0F"s +
                              big_endian(count, 1) + arrays);
}

struct HeifItem {
  const char* type = "hvc1";
  std::string data;
  std::string properties;  ///< A byte for each; the top bit marks one that a reader must know.
};

/// Gives the item, and its decoder's configuration.
std::pair<HeifItem, std::string> encode_item(const Frame& picture, const StillSpec& spec,
                                             const std::filesystem::path& name) {
  constexpr double usual_crf = 18;
  ffmpeg::Encoder encoder = ffmpeg::open_video_encoder(
      {picture.size(), picture.format()}, {Codec::hevc, spec.crf.value_or(usual_crf)}, name);
  HeifItem item{.properties = "\x81\2\3\4"};
  const auto keep = [&](const AVPacket& packet) {
    for (const std::string& unit : nal_units(packet.data, packet.size)) {
      item.data += big_endian(unit.size(), 4) + unit;
    }
  };
  const ffmpeg::FrameHandle frame = encoder.frame_for(picture);
  frame->pts = 0;
  encoder.encode(frame.get(), keep);
  encoder.encode(nullptr, keep);
  return {item, hevc_configuration(encoder.context())};
}

/// Properties 2 to 4.
std::string picture_properties(const Frame& picture) {
  const std::string colour =
      big_endian(AVCOL_PRI_BT709, 2) + big_endian(ffmpeg::to_ffmpeg(picture.format().transfer), 2) +
      big_endian(ffmpeg::to_ffmpeg(picture.format().matrix), 2) + "\x80";  // Full range.
  return make_full_box("ispe",
                       big_endian(picture.size().width, 4) + big_endian(picture.size().height, 4)) +
         make_full_box("pixi", "\3\x08\x08\x08") + make_box("colr", "nclx" + colour);
}

/// Properties 5 to 8: the lens, the disparity adjustment, and the place of each eye.
std::string camera_properties(const RigRecord& rig) {
  constexpr int fraction_bits = 24;
  const auto fixed_point = [](double value) {
    return big_endian(std::llround(std::ldexp(value, fraction_bits)), 4);
  };
  const auto property = [](std::string_view uuid, const std::string& data) {
    return make_box("uuid", std::string(uuid) + data);
  };
  const double focal_length =
      0.5 / std::tan(std::min(*rig.field_of_view, 179.0) * std::numbers::pi / 360);
  return property(intrinsics_uuid, big_endian(fraction_bits << 8, 4) + fixed_point(focal_length) +
                                       fixed_point(0.5) + fixed_point(0.5)) +
         property(disparity_uuid, big_endian(0, 4)) + property(extrinsics_uuid, big_endian(0, 4)) +
         property(extrinsics_uuid,
                  big_endian(1, 4) + big_endian(std::llround(*rig.baseline * 1000), 4));
}

/// All that comes before the items' data, which begins at `data_start`.
std::string heif_header(std::span<const HeifItem> items, const std::string& properties,
                        const std::string& links, std::size_t data_start) {
  std::string types;
  std::string places;
  std::string associations;
  std::size_t pictures = 0;
  std::size_t at = data_start;
  for (std::size_t n = 0; n < items.size(); ++n) {
    const auto& [type, data, own] = items[n];
    const std::string id = big_endian(n + 1, 2);
    types += make_full_box("infe", id + big_endian(0, 2) + type + '\0', 2);
    places +=
        id + big_endian(0, 2) + big_endian(1, 2) + big_endian(at, 4) + big_endian(data.size(), 4);
    at += data.size();
    if (!own.empty()) {
      associations.append(id).append(big_endian(own.size(), 1)).append(own);
      ++pictures;
    }
  }
  const std::string count = big_endian(items.size(), 2);
  return make_box("ftyp", "heic\0\0\0\0heicmif1"s) +
         make_full_box(
             "meta",
             make_full_box("hdlr", big_endian(0, 4) + "pict" + std::string(13, '\0')) +
                 make_full_box("pitm", big_endian(1, 2)) + make_full_box("iinf", count + types) +
                 make_box("iprp",
                          make_box("ipco", properties) +
                              make_full_box("ipma", big_endian(pictures, 4) + associations)) +
                 links + make_full_box("iloc", "\x44\0"s + count + places)) +
         big_endian(8 + at - data_start, 4) + "mdat";
}

}  // namespace

std::vector<std::uint8_t> encode_heic(std::span<const Frame> pictures, const StillSpec& spec,
                                      std::span<const std::uint8_t> exif,
                                      const std::filesystem::path& name) {
  std::vector<HeifItem> items;
  std::string properties;
  std::string links;
  for (const Frame& picture : pictures) {
    auto [item, configuration] = encode_item(picture, spec, name);
    items.push_back(std::move(item));
    properties = configuration + picture_properties(picture);  // The same for both eyes.
  }
  if (!exif.empty()) {
    items.push_back(
        {"Exif", big_endian(6, 4) + "Exif\0\0"s + std::string(exif.begin(), exif.end())});
    links += make_full_box("iref", make_box("cdsc", big_endian(items.size(), 2) + big_endian(1, 2) +
                                                        big_endian(1, 2)));
  }
  if (pictures.size() == 2) {
    properties += camera_properties(spec.rig);
    items[0].properties += "\5\6\7";
    items[1].properties += "\5\6\x08";
    links +=
        make_box("grpl", make_full_box("ster", big_endian(items.size() + 1, 4) + big_endian(2, 4) +
                                                   big_endian(1, 4) + big_endian(2, 4)));
  }
  std::string file =
      heif_header(items, properties, links, heif_header(items, properties, links, 0).size());
  for (const HeifItem& item : items) {
    file += item.data;
  }
  return {file.begin(), file.end()};
}

}  // namespace stereofuse

#include "video/metadata/nal_layers.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t header_bytes = 2;

bool is_second_layer(NalCodec codec, std::uint32_t header) {
  if (codec == NalCodec::h264) {
    constexpr std::uint32_t slice_extension = 20;  // H.264, table 7-1.
    return (header >> 8 & 0x1F) == slice_extension;
  }
  const bool is_slice = (header >> 9 & 0x3F) < 32;  // H.265, 7.3.1.2 and table 7-1.
  return is_slice && (header >> 3 & 0x3F) != 0;
}

}  // namespace

bool has_second_layer(NalCodec codec, const ByteView& configuration, const ByteView& packet) {
  const std::size_t length_field = codec == NalCodec::h264 ? 4 : 21;
  if (configuration.size() > length_field && configuration.u8(0) == 1) {
    const std::size_t prefix = (configuration.u8(length_field) & 3) + 1;
    for (std::size_t at = 0; at + prefix + header_bytes <= packet.size();
         at += prefix + packet.number(at, prefix)) {
      if (is_second_layer(codec, packet.u16(at + prefix))) {
        return true;
      }
    }
    return false;
  }
  for (std::size_t at = 0; at + 3 + header_bytes <= packet.size(); ++at) {
    if (packet.number(at, 3) == 1 && is_second_layer(codec, packet.u16(at + 3))) {
      return true;
    }
  }
  return false;
}

}  // namespace stereofuse

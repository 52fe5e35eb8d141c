#pragma once

#include "video/metadata/byte_view.hpp"

namespace stereofuse {

enum class NalCodec { h264, hevc };

/// Whether a packet holds a picture of a second layer: the other eye of MVC or MV-HEVC.
/// `configuration` is the stream's avcC or hvcC record; any other value means start codes.
bool has_second_layer(NalCodec codec, const ByteView& configuration, const ByteView& packet);

}  // namespace stereofuse

#pragma once

#include <span>

#include "video/ffmpeg/handles.hpp"

// What FFmpeg's versions, from 5.1 on, offer in different ways.

namespace stereofuse::ffmpeg {

std::span<const AVPacketSideData> side_data_of(const AVStream& stream);

/// Gives the place of so many new bytes.
void* add_side_data(AVStream& stream, AVPacketSideDataType type, std::size_t bytes);

/// Ended by `AV_PIX_FMT_NONE`, or null where the encoder does not say.
const AVPixelFormat* pixel_formats_of(const AVCodec& encoder);

/// The rate in the headers of a stream without a container, where FFmpeg's mean rate ignores them;
/// else 0.
AVRational bare_stream_rate(const AVStream& stream);

bool is_interlaced(const AVFrame& picture);

}  // namespace stereofuse::ffmpeg

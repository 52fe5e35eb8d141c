#pragma once

#include <filesystem>

#include "video/ffmpeg/handles.hpp"

namespace stereofuse {

/// Opens a video decoder that keeps to the limits on size and makes damage known. Throws where
/// FFmpeg has none for the codec.
ffmpeg::CodecHandle open_decoder(const AVCodecParameters& parameters, int threads,
                                 const std::filesystem::path& file);

}  // namespace stereofuse

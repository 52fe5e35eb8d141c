#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "video/ffmpeg/handles.hpp"

namespace stereofuse {

/// Opens a video decoder that keeps to the limits on size and makes damage known. Throws where
/// FFmpeg has none for the codec. `view` is one of `decodable_views`; else the base view is
/// decoded.
ffmpeg::CodecHandle open_decoder(const AVCodecParameters& parameters, int threads,
                                 const std::filesystem::path& file,
                                 std::optional<unsigned> view = std::nullopt);

struct CodedView {
  unsigned id = 0;
  std::optional<bool> is_left;
};

/// The views of an MV-HEVC stream, base first, once a picture is decoded. None before FFmpeg 7.1.
std::vector<CodedView> decodable_views(AVCodecContext& decoder);

}  // namespace stereofuse

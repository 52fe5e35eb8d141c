#pragma once

#include <filesystem>
#include <functional>

#include "core/image/frame.hpp"
#include "video/ffmpeg/handles.hpp"

namespace stereofuse::ffmpeg {

/// One of FFmpeg's encoders, of pictures or of audio.
class Encoder {
 public:
  using PacketHandler = std::function<void(AVPacket&)>;

  /// Errors speak of `output`.
  Encoder(const char* encoder_name, std::filesystem::path output);

  /// To be filled in before `open`.
  [[nodiscard]] AVCodecContext& context() const { return *context_; }
  /// Takes size, layout and colour tags for the context.
  void describe_pictures(Size size, const PixelFormat& format, AVPixelFormat layout) const;
  void open(Dictionary& options);

  /// `picture` as this encoder takes it: its own planes, unless the encoder wants them interleaved.
  [[nodiscard]] FrameHandle frame_for(const Frame& picture) const;
  /// Encodes `frame` and hands over the packets that are ready; null asks for all that remain.
  void encode(const AVFrame* frame, const PacketHandler& handle);

 private:
  std::filesystem::path output_;
  CodecHandle context_;
  PacketHandle packet_ = new_packet();
};

}  // namespace stereofuse::ffmpeg

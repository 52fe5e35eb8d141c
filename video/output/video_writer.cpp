#include "video/output/video_writer.hpp"

#include <vector>

#include "video/ffmpeg/errors.hpp"
#include "video/output/encoder.hpp"
#include "video/output/encoder_settings.hpp"
#include "video/output/video_muxer.hpp"

namespace stereofuse {
namespace {

/// Frames are timed by their number, so a packet is decoded at its own number less the encoder's
/// delay. x265 takes that delay from unset memory in a video that is shorter than the delay.
void repair_decoding_time(AVPacket& packet, std::int64_t number) {
  constexpr int longest_delay = 16;
  constexpr int usual_delay = 2;
  if (packet.dts > number || packet.dts < number - longest_delay) {
    packet.dts = number - usual_delay;
  }
}

struct EncodedTrack {
  EncodedTrack(const VideoSpec& spec, const std::filesystem::path& output)
      : encoder(ffmpeg::open_video_encoder(spec.picture, spec.encoding, output)) {
    ffmpeg::check(avcodec_parameters_from_context(codec.get(), &encoder.context()), output,
                  "add a stream");
  }

  ffmpeg::Encoder encoder;
  ffmpeg::Handle<AVCodecParameters, avcodec_parameters_free> codec{
      ffmpeg::allocated(avcodec_parameters_alloc())};
  std::int64_t packets = 0;
};

class VideoWriter final : public PictureSink {
 public:
  VideoWriter(const PendingFile& file, const VideoSpec& spec, const JobControl& control)
      : video_(file, spec, open_tracks(spec, file.target()), control) {}

  void write(std::span<const Frame> pictures) override {
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      const ffmpeg::FrameHandle frame = tracks_[t].encoder.frame_for(pictures[t]);
      frame->pts = frames_;
      encode(t, frame.get());
    }
    ++frames_;
  }

  void finish() override {
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      encode(t, nullptr);
    }
    video_.finish(frames_);
  }

 private:
  std::vector<const AVCodecParameters*> open_tracks(const VideoSpec& spec,
                                                    const std::filesystem::path& output) {
    std::vector<const AVCodecParameters*> codecs(spec.stream_titles.size());
    for (const AVCodecParameters*& codec : codecs) {
      codec = tracks_.emplace_back(spec, output).codec.get();
    }
    return codecs;
  }

  void encode(std::size_t track, const AVFrame* frame) {
    tracks_[track].encoder.encode(frame, [&](AVPacket& packet) {
      repair_decoding_time(packet, tracks_[track].packets++);
      video_.write(track, packet);
    });
  }

  std::vector<EncodedTrack> tracks_;
  ffmpeg::VideoMuxer video_;
  std::int64_t frames_ = 0;
};

}  // namespace

std::unique_ptr<PictureSink> open_video_writer(const PendingFile& file, const VideoSpec& spec,
                                               const JobControl& control) {
  return std::make_unique<VideoWriter>(file, spec, control);
}

}  // namespace stereofuse

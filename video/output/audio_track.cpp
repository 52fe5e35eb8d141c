#include "video/output/audio_track.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <utility>

#include "video/audio/audio_stream.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/output/encoder.hpp"

namespace stereofuse::ffmpeg {
namespace {

template <typename Value>
bool is_one_of(Value value, std::initializer_list<Value> values) {
  return std::ranges::find(values, value) != values.end();
}

/// Whether players expect this codec in this container; FFmpeg would store many more.
bool takes_as_it_is(FileType container, AVCodecID codec, bool only_aac_or_ac3) {
  const bool is_aac_or_ac3 = is_one_of(codec, {AV_CODEC_ID_AAC, AV_CODEC_ID_AC3});
  if (is_aac_or_ac3 || only_aac_or_ac3) {
    return is_aac_or_ac3;
  }
  if (is_one_of(codec, {AV_CODEC_ID_EAC3, AV_CODEC_ID_MP3, AV_CODEC_ID_ALAC})) {
    return true;
  }
  if (is_one_of(codec, {AV_CODEC_ID_PCM_S16LE, AV_CODEC_ID_PCM_S16BE, AV_CODEC_ID_PCM_S24LE,
                        AV_CODEC_ID_PCM_S24BE, AV_CODEC_ID_PCM_S32LE, AV_CODEC_ID_PCM_F32LE})) {
    return container != FileType::mp4;
  }
  return container == FileType::matroska &&
         is_one_of(codec, {AV_CODEC_ID_FLAC, AV_CODEC_ID_OPUS, AV_CODEC_ID_VORBIS, AV_CODEC_ID_MP2,
                           AV_CODEC_ID_DTS});
}

void tag_audio_stream(AVStream& stream, const AVStream* source) {
  stream.disposition = AV_DISPOSITION_DEFAULT;
  if (source != nullptr) {
    if (const AVDictionaryEntry* language = av_dict_get(source->metadata, "language", nullptr, 0)) {
      av_dict_set(&stream.metadata, "language", language->value, 0);
    }
  }
}

class CopiedAudio final : public AudioTrack {
 public:
  CopiedAudio(Muxer& muxer, AudioStream source, ViewClock clock)
      : muxer_(muxer),
        source_(std::move(source)),
        stream_(muxer.add_copy_of(source_.stream())),
        time_base_(source_.stream().time_base),
        offset_(std::llround(clock.common_time(source_.time_of(0)) / av_q2d(time_base_))) {
    tag_audio_stream(stream_, &source_.stream());
    fetch();
  }

  void write_until(double time) override {
    while (has_packet_ && static_cast<double>(packet_->pts) * av_q2d(time_base_) < time) {
      muxer_.write(*packet_, time_base_, stream_);
      fetch();
    }
  }

  void finish(double end) override { write_until(end); }

 private:
  void fetch() {
    while ((has_packet_ = source_.read(*packet_))) {
      const std::int64_t stamp = av_sat_add64(packet_->pts, offset_);
      // A decoder needs the packet before the first that is heard.
      if (stamp > last_stamp_ && stamp / 2 >= -packet_->duration) {
        packet_->pts = packet_->dts = last_stamp_ = stamp;
        return;
      }
    }
  }

  Muxer& muxer_;
  AudioStream source_;
  AVStream& stream_;
  AVRational time_base_;
  std::int64_t offset_;
  PacketHandle packet_ = new_packet();
  bool has_packet_ = false;
  std::int64_t last_stamp_ = std::numeric_limits<std::int64_t>::min();
};

enum class AudioCodec { aac, pcm };

Encoder open_audio_encoder(AudioCodec codec, AudioFormat format, const Muxer& muxer) {
  constexpr int aac_bits_a_channel = 128'000;
  Encoder encoder(codec == AudioCodec::aac ? "aac" : "pcm_s24le", muxer.name());
  AVCodecContext& context = encoder.context();
  context.sample_fmt = codec == AudioCodec::aac ? AV_SAMPLE_FMT_FLTP : AV_SAMPLE_FMT_S32;
  context.sample_rate = format.rate;
  context.time_base = {1, format.rate};
  av_channel_layout_default(&context.ch_layout, format.channels);
  context.bit_rate = aac_bits_a_channel * format.channels;
  context.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  Dictionary options;
  encoder.open(options);
  return encoder;
}

class EncodedAudio final : public AudioTrack {
 public:
  /// `origin`, which may be null, gives the stream its language.
  EncodedAudio(Muxer& muxer, GeneratedAudio source, AudioCodec codec, const AVStream* origin)
      : muxer_(muxer),
        source_(std::move(source)),
        encoder_(open_audio_encoder(codec, source_.format, muxer)),
        stream_(muxer.add_stream(encoder_.context())) {
    tag_audio_stream(stream_, origin);
  }

  void write_until(double time) override {
    while (!ended_ && position_ + frame_size <= sample_at(time)) {
      encode_next(frame_size);
    }
  }

  void finish(double end) override {
    write_until(end);
    if (!ended_ && position_ < sample_at(end)) {
      encode_next(static_cast<int>(sample_at(end) - position_));
    }
    encode(nullptr);
  }

 private:
  static constexpr int frame_size = 1024;  ///< AAC's; PCM takes any.

  [[nodiscard]] std::int64_t sample_at(double time) const {
    return std::llround(time * source_.format.rate);
  }

  void encode_next(int wanted) {
    const int channels = source_.format.channels;
    std::vector<float> samples(static_cast<std::size_t>(wanted) * channels);
    const int count = static_cast<int>(source_.read(samples)) / channels;
    ended_ = count < wanted;
    if (count == 0) {
      return;
    }
    const FrameHandle frame = new_frame();
    frame->format = encoder_.context().sample_fmt;
    frame->nb_samples = count;
    frame->pts = std::exchange(position_, position_ + count);
    av_channel_layout_default(&frame->ch_layout, channels);
    check(av_frame_get_buffer(frame.get(), 0), muxer_.name(), "hold audio");
    for (int i = 0; i < count * channels; ++i) {
      // A damaged float stream may hold values that are no numbers, which the encoder refuses.
      const float sample = std::isnan(samples[i]) ? 0 : std::clamp(samples[i], -1.0F, 1.0F);
      if (frame->format == AV_SAMPLE_FMT_FLTP) {
        reinterpret_cast<float*>(frame->extended_data[i % channels])[i / channels] = sample;
      } else {
        reinterpret_cast<std::int32_t*>(frame->data[0])[i] =
            av_clipl_int32(std::llround(sample * 0x1p31));
      }
    }
    encode(frame.get());
  }

  void encode(const AVFrame* frame) {
    encoder_.encode(frame, [this](AVPacket& packet) {
      muxer_.write(packet, encoder_.context().time_base, stream_);
    });
  }

  Muxer& muxer_;
  GeneratedAudio source_;
  Encoder encoder_;
  AVStream& stream_;
  std::int64_t position_ = 0;
  bool ended_ = false;
};

AudioFormat format_to_encode(const AVCodecParameters& source, AudioCodec codec) {
  AudioFormat format{source.sample_rate, source.ch_layout.nb_channels};
  if (codec == AudioCodec::aac) {
    format.rate = format.rate == 44100 ? 44100 : 48000;
    format.channels = is_one_of(format.channels, {1, 6}) ? format.channels : 2;
  }
  return format;
}

std::unique_ptr<AudioTrack> add_recorded_audio(Muxer& muxer, const RecordedAudio& audio,
                                               Codec video_codec) {
  AudioStream source(audio.parts.front(), audio.clock.view_time(0));
  const AVCodecParameters& stored = *source.stream().codecpar;
  if (stored.sample_rate <= 0 || stored.ch_layout.nb_channels <= 0) {
    throw FileError(source.part().file, "its audio is empty or damaged");
  }
  // Packets cannot be stretched to follow a drift, nor cut to join chapters without a seam.
  if (audio.parts.size() == 1 && audio.clock.speed == 1 &&
      takes_as_it_is(muxer.container(), stored.codec_id, audio.only_aac_or_ac3)) {
    return std::make_unique<CopiedAudio>(muxer, std::move(source), audio.clock);
  }
  const bool for_editing = is_one_of(video_codec, {Codec::prores, Codec::ffv1});
  const AudioCodec codec =
      for_editing && !audio.only_aac_or_ac3 ? AudioCodec::pcm : AudioCodec::aac;
  const AudioFormat format = format_to_encode(stored, codec);
  const auto reader = std::make_shared<AudioReader>(audio.parts, format, audio.clock);
  GeneratedAudio decoded{format,
                         [reader](std::span<float> samples) { return reader->read(samples); }};
  return std::make_unique<EncodedAudio>(muxer, std::move(decoded), codec, &source.stream());
}

}  // namespace

std::unique_ptr<AudioTrack> add_audio_track(Muxer& muxer, const VideoSpec& video,
                                            const JobControl& control) {
  if (const auto* generated = std::get_if<GeneratedAudio>(&video.audio)) {
    return std::make_unique<EncodedAudio>(muxer, *generated, AudioCodec::aac, nullptr);
  }
  if (const auto* recorded = std::get_if<RecordedAudio>(&video.audio)) {
    try {
      return add_recorded_audio(muxer, *recorded, video.encoding.codec);
    } catch (const FileError& error) {
      control.warn(fmt::format("{}; the video has no audio", error.what()));
    }
  }
  return nullptr;
}

}  // namespace stereofuse::ffmpeg

#include "video/output/audio_track.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/part_reader.hpp"
#include "video/output/audio_plan.hpp"
#include "video/output/encoder.hpp"

namespace stereofuse::ffmpeg {
namespace {

/// What a new stream is to say of itself.
struct AudioLabels {
  const AVStream* source = nullptr;
  bool is_default = true;

  void apply(AVStream& stream) const {
    if (source != nullptr) {
      copy_track_labels(*source, stream);
    }
    stream.disposition &= ~AV_DISPOSITION_DEFAULT;
    stream.disposition |= is_default ? AV_DISPOSITION_DEFAULT : 0;
  }
};

class CopiedAudio final : public TrackWriter {
 public:
  CopiedAudio(Muxer& muxer, PartReader source, const ViewClock& clock, bool is_default)
      : muxer_(muxer),
        source_(std::move(source)),
        stream_(muxer.add_copy_of(source_.stream())),
        time_base_(source_.stream().time_base),
        offset_(std::llround(clock.common_time(source_.time_of(0)) / av_q2d(time_base_))) {
    AudioLabels{&source_.stream(), is_default}.apply(stream_);
    fetch();
  }

  void write_until(double time) override {
    while (has_packet_ && static_cast<double>(packet_->pts) * av_q2d(time_base_) < time) {
      muxer_.write(*packet_, time_base_, stream_);
      fetch();
    }
  }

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
  PartReader source_;
  AVStream& stream_;
  AVRational time_base_;
  std::int64_t offset_;
  PacketHandle packet_ = new_packet();
  bool has_packet_ = false;
  std::int64_t last_stamp_ = std::numeric_limits<std::int64_t>::min();
};

Encoder open_audio_encoder(AudioCodec codec, AudioFormat format, const Muxer& muxer) {
  constexpr int bits_a_channel = 128'000;
  constexpr std::array<std::pair<const char*, AVSampleFormat>, 3> encoders{
      {{"aac", AV_SAMPLE_FMT_FLTP},
       {"pcm_s24le", AV_SAMPLE_FMT_S32},
       {"libopus", AV_SAMPLE_FMT_FLT}}};
  const auto [name, sample_format] = encoders[static_cast<int>(codec)];
  Encoder encoder(name, muxer.name());
  AVCodecContext& context = encoder.context();
  context.sample_fmt = sample_format;
  context.sample_rate = format.rate;
  context.time_base = {1, format.rate};
  if (format.speakers != 0) {
    av_channel_layout_from_mask(&context.ch_layout, format.speakers);
  } else if (format.channels <= 2) {
    av_channel_layout_default(&context.ch_layout, format.channels);
  } else {
    context.ch_layout.nb_channels = format.channels;
  }
  context.bit_rate = bits_a_channel * format.channels;
  context.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  Dictionary options;
  options.set("mapping_family", "255");  // Opus's channels without places (RFC 7845, 5.1.1.3).
  encoder.open(options);
  return encoder;
}

class EncodedAudio final : public TrackWriter {
 public:
  EncodedAudio(Muxer& muxer, GeneratedAudio source, AudioCodec codec, AudioLabels labels)
      : muxer_(muxer),
        source_(std::move(source)),
        encoder_(open_audio_encoder(codec, source_.format, muxer)),
        stream_(muxer.add_stream(encoder_.context())),
        frame_size_(codec == AudioCodec::pcm ? 1024 : encoder_.context().frame_size) {
    labels.apply(stream_);
  }

  void write_until(double time) override {
    while (!ended_ && position_ + frame_size_ <= sample_at(time)) {
      encode_next(frame_size_);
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
    frame->ch_layout = encoder_.context().ch_layout;
    check(av_frame_get_buffer(frame.get(), 0), muxer_.name(), "hold audio");
    for (int i = 0; i < count * channels; ++i) {
      // A damaged float stream may hold values that are no numbers, which the encoder refuses.
      const float sample = std::isnan(samples[i]) ? 0 : std::clamp(samples[i], -1.0F, 1.0F);
      if (frame->format == AV_SAMPLE_FMT_FLTP) {
        reinterpret_cast<float*>(frame->extended_data[i % channels])[i / channels] = sample;
      } else if (frame->format == AV_SAMPLE_FMT_FLT) {
        reinterpret_cast<float*>(frame->data[0])[i] = sample;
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
  int frame_size_;
  std::int64_t position_ = 0;
  bool ended_ = false;
};

/// So many of a track's channels, from `first` on.
GeneratedAudio decoded_channels(const SideTrack& track, const ViewClock& clock, AudioFormat format,
                                int first, int count) {
  const auto reader = std::make_shared<AudioReader>(track.parts, format, clock);
  return {{format.rate, count, format.speakers},
          [reader, first, count, all = format.channels](std::span<float> samples) {
            std::vector<float> whole(samples.size() / count * all);
            const std::size_t moments = reader->read(whole) / all;
            for (std::size_t n = 0; n < moments; ++n) {
              std::copy_n(&whole[n * all + first], count, &samples[n * count]);
            }
            return moments * count;
          }};
}

void add_recorded_audio(Muxer& muxer, const VideoSpec& video, const SideTrack& track,
                        const JobControl& control, TrackWriters& writers) {
  const auto& [tracks, clock] = std::get<RecordedTracks>(video.audio);
  const bool is_default = &track == &main_track(tracks);
  PartReader source(track.parts.front(), AVMEDIA_TYPE_AUDIO, clock.view_time(0));
  const AVCodecParameters& stored = *source.stream().codecpar;
  if (stored.sample_rate <= 0 || stored.ch_layout.nb_channels <= 0) {
    throw FileError(source.part().file, "its audio is empty or damaged");
  }
  // Packets cannot be stretched to follow a drift, nor cut at a slip or a chapter without a seam.
  if (track.parts.size() == 1 && clock.is_steady() && takes_as_it_is(stored.codec_id, video)) {
    writers.push_back(std::make_unique<CopiedAudio>(muxer, std::move(source), clock, is_default));
    return;
  }
  const AudioPlan plan = plan_audio(stored, video);
  const int channels = plan.format.channels;
  const int step = plan.is_split_in_pairs ? 2 : channels;
  for (int first = 0; first < channels; first += step) {
    writers.push_back(std::make_unique<EncodedAudio>(
        muxer, decoded_channels(track, clock, plan.format, first, std::min(step, channels - first)),
        plan.codec, AudioLabels{&source.stream(), is_default && first == 0}));
  }
  if (!plan.note.empty()) {
    control.note(source.part().file.string() + ": " + plan.note);
  }
}

}  // namespace

TrackWriters add_audio_tracks(Muxer& muxer, const VideoSpec& video, const JobControl& control) {
  TrackWriters writers;
  if (const auto* generated = std::get_if<GeneratedAudio>(&video.audio)) {
    writers.push_back(
        std::make_unique<EncodedAudio>(muxer, *generated, AudioCodec::aac, AudioLabels{}));
    return writers;
  }
  const std::vector<SideTrack>& tracks = std::get<RecordedTracks>(video.audio).tracks;
  for (const SideTrack& track : tracks) {
    try {
      add_recorded_audio(muxer, video, track, control, writers);
    } catch (const FileError& error) {
      control.warn(
          fmt::format("{}; {}", error.what(),
                      tracks.size() == 1 ? "the video has no audio" : "that track is left out"));
    }
  }
  return writers;
}

}  // namespace stereofuse::ffmpeg

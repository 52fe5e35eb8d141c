#include "video/output/film_writer.hpp"

#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "video/output/encoder.hpp"
#include "video/output/encoder_settings.hpp"
#include "video/output/muxer.hpp"
#include "video/output/sound_track.hpp"
#include "video/output/stream_tags.hpp"

extern "C" {
#include <libavutil/timecode.h>
}

namespace stereofuse {
namespace {

/// The timecode of the film's first picture, where the source has one that suits the frame rate.
std::optional<std::string> first_timecode(const FilmSpec& spec) {
  const Rational rate = spec.picture.frame_rate;
  AVTimecode timecode;
  if (!spec.timecode || av_timecode_init_from_string(&timecode, {rate.numerator, rate.denominator},
                                                     spec.timecode->c_str(), nullptr) < 0) {
    return std::nullopt;
  }
  timecode.flags |= AV_TIMECODE_FLAG_24HOURSMAX;
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  const auto frames = static_cast<int>(std::lround(spec.timecode_advance * rate.value()));
  return av_timecode_make_string(&timecode, text.data(), frames);
}

/// Frames are timed by their number, so a packet is decoded at its own number less the encoder's
/// delay. x265 takes that delay from unset memory in a film that is shorter than the delay.
void mend_decoding_time(AVPacket& packet, std::int64_t number) {
  constexpr int longest_delay = 16;
  constexpr int usual_delay = 2;
  if (packet.dts > number || packet.dts < number - longest_delay) {
    packet.dts = number - usual_delay;
  }
}

class FilmWriter final : public PictureSink {
 public:
  FilmWriter(const PendingFile& file, const FilmSpec& spec, JobControl control)
      : control_(std::move(control)),
        frame_rate_(spec.picture.frame_rate),
        muxer_(file, spec.container) {
    for (const std::string& title : spec.stream_titles) {
      ffmpeg::Encoder encoder =
          ffmpeg::open_video_encoder(spec.picture, spec.encoding, file.target());
      AVStream& stream = muxer_.add_stream(encoder.context());
      ffmpeg::tag_video_stream(stream, spec.picture, spec.container);
      stream.disposition = tracks_.empty() ? AV_DISPOSITION_DEFAULT : 0;
      if (!title.empty()) {
        av_dict_set(&stream.metadata, "title", title.c_str(), 0);
      }
      tracks_.push_back({std::move(encoder), &stream});
    }
    sound_ = ffmpeg::add_sound_track(muxer_, spec, control_);
    if (const std::optional<std::string> timecode = first_timecode(spec)) {
      muxer_.set_tag("timecode", *timecode);
    }
    if (spec.creation_time) {
      muxer_.set_tag("creation_time", *spec.creation_time);
    }
    muxer_.start();
  }

  void write(std::span<const Frame> pictures) override {
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      const ffmpeg::FrameHandle frame = tracks_[t].encoder.frame_for(pictures[t]);
      frame->pts = frames_;
      encode(tracks_[t], frame.get());
    }
    ++frames_;
  }

  void finish() override {
    for (Track& track : tracks_) {
      encode(track, nullptr);
    }
    if (sound_) {
      sound_->finish(seconds(frames_));
    }
    muxer_.finish();
  }

 private:
  struct Track {
    ffmpeg::Encoder encoder;
    const AVStream* stream = nullptr;
    std::int64_t packets = 0;
  };

  [[nodiscard]] double seconds(std::int64_t frames) const {
    return static_cast<double>(frames) / frame_rate_.value();
  }

  void encode(Track& track, const AVFrame* frame) {
    track.encoder.encode(frame, [&](AVPacket& packet) {
      control_.throw_if_stopped();
      mend_decoding_time(packet, track.packets++);
      packet.duration = 1;  // Without it, MP4 gives the last frame no time.
      // Sound keeps pace with the packets, so that the muxer need not hold either back.
      if (sound_) {
        sound_->write_until(seconds(packet.dts));
      }
      muxer_.write(packet, track.encoder.context().time_base, *track.stream);
    });
  }

  JobControl control_;
  Rational frame_rate_;
  ffmpeg::Muxer muxer_;
  std::vector<Track> tracks_;
  std::unique_ptr<ffmpeg::SoundTrack> sound_;
  std::int64_t frames_ = 0;
};

}  // namespace

std::unique_ptr<PictureSink> open_film_writer(const PendingFile& file, const FilmSpec& spec,
                                              const JobControl& control) {
  return std::make_unique<FilmWriter>(file, spec, control);
}

}  // namespace stereofuse

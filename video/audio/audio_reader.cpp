#include "video/audio/audio_reader.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "video/audio/resampler.hpp"
#include "video/ffmpeg/part_reader.hpp"

namespace stereofuse {
namespace {

/// Time stamps wobble, and chapters are cut between whole packets. Up to this many seconds, audio
/// runs on unbroken instead of following them.
constexpr double stamp_tolerance = 0.025;

}  // namespace

/// Yields the audio a block at a time, each with its place among the reader's samples.
class AudioReader::Decoder {
 public:
  struct Block {
    std::int64_t first = 0;  ///< Counted in samples of one channel.
    std::int64_t end = 0;
    std::span<const float> samples;
  };

  Decoder(std::vector<TrackPart> parts, AudioFormat format, const ViewClock& clock)
      : parts_(std::move(parts)), format_(format), clock_(clock), resampler_(format, clock.speed) {
    open_next_part();
  }

  /// The first block that reaches past `position`, or null where the audio ends before.
  const Block* block_after(std::int64_t position) {
    while (!block_ || block_->end <= position) {
      if (!decode_frame()) {
        return nullptr;
      }
      place_frame();
    }
    return &*block_;
  }

 private:
  void open_next_part() {
    stream_.reset();
    if (next_part_ < parts_.size()) {
      stream_.emplace(parts_[next_part_++], AVMEDIA_TYPE_AUDIO, clock_.view_time(0));
      codec_ = stream_->open_decoder();
    }
  }

  bool decode_frame() {
    while (stream_) {
      const int code = avcodec_receive_frame(codec_.get(), frame_.get());
      if (code >= 0) {
        return true;
      }
      if (code == AVERROR_EOF) {
        open_next_part();
      } else {
        // A packet that is refused leaves a gap, which becomes silence.
        avcodec_send_packet(codec_.get(), stream_->read(*packet_) ? packet_.get() : nullptr);
      }
    }
    return false;
  }

  void place_frame() {
    std::int64_t first = block_ ? block_->end : 0;
    if (frame_->pts != AV_NOPTS_VALUE) {
      const double time = stream_->time_of(frame_->pts);
      trim_padding(time);
      const std::int64_t stamped =
          std::llround(std::clamp(clock_.common_time(time), -1e9, 1e9) * format_.rate) -
          resampler_.held_back();
      if (!block_ || std::abs(stamped - first) > std::llround(stamp_tolerance * format_.rate)) {
        first = stamped;
      }
    }
    const std::span<const float> samples = resampler_.convert(*frame_, stream_->part().file);
    block_ = {first, first + std::ssize(samples) / format_.channels, samples};
  }

  /// An encoder fills its last frame with silence, which must not push the next chapter back.
  void trim_padding(double time) {
    const std::optional<double> end = stream_->stated_end();
    if (end && *end > time && next_part_ < parts_.size()) {
      const double left = std::round((*end - time) * frame_->sample_rate);
      frame_->nb_samples = static_cast<int>(std::min<double>(frame_->nb_samples, left));
    }
  }

  std::vector<TrackPart> parts_;
  AudioFormat format_;
  ViewClock clock_;
  ffmpeg::Resampler resampler_;
  std::size_t next_part_ = 0;
  std::optional<ffmpeg::PartReader> stream_;
  ffmpeg::CodecHandle codec_;
  ffmpeg::PacketHandle packet_ = ffmpeg::new_packet();
  ffmpeg::FrameHandle frame_ = ffmpeg::new_frame();
  std::optional<Block> block_;
};

AudioReader::AudioReader(std::vector<TrackPart> parts, AudioFormat format, const ViewClock& clock)
    : decoder_(std::make_unique<Decoder>(std::move(parts), format, clock)),
      channels_(format.channels) {}

AudioReader::~AudioReader() = default;

std::size_t AudioReader::read(std::span<float> samples) {
  const std::int64_t start = position_;
  const std::int64_t end = start + std::ssize(samples) / channels_;
  while (position_ < end) {
    const Decoder::Block* block = decoder_->block_after(position_);
    if (block == nullptr) {
      break;
    }
    const bool in_gap = position_ < block->first;
    const std::int64_t count = std::min(end, in_gap ? block->first : block->end) - position_;
    float* target = &samples[(position_ - start) * channels_];
    if (in_gap) {
      std::fill_n(target, count * channels_, 0.0F);
    } else {
      std::copy_n(&block->samples[(position_ - block->first) * channels_], count * channels_,
                  target);
    }
    position_ += count;
  }
  return (position_ - start) * channels_;
}

}  // namespace stereofuse

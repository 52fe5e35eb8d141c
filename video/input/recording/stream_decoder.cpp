#include "video/input/recording/stream_decoder.hpp"

#include <algorithm>
#include <utility>

#include "video/input/decoding/decoder.hpp"
#include "video/input/decoding/frame_importer.hpp"
#include "video/input/recording/stream_tags.hpp"
#include "video/metadata/nal_layers.hpp"

namespace stereofuse {
namespace {

/// More than a decoder holds back for reordering and for its threads.
constexpr int pictures_in_flight = 48;
constexpr int packets_searched_for_layers = 4;

bool holds_second_layer(const AVCodecParameters& codec, const AVPacket& packet) {
  if (codec.codec_id != AV_CODEC_ID_H264 && codec.codec_id != AV_CODEC_ID_HEVC) {
    return false;
  }
  return has_second_layer(
      codec.codec_id == AV_CODEC_ID_H264 ? NalCodec::h264 : NalCodec::hevc,
      ByteView({codec.extradata, static_cast<std::size_t>(codec.extradata_size)}),
      ByteView({packet.data, static_cast<std::size_t>(packet.size)}));
}

}  // namespace

StreamDecoder::StreamDecoder(Demuxer demuxer, Rational frame_rate, const ReadOptions& options,
                             std::optional<unsigned> view, std::function<void(double)> on_damage)
    : demuxer_(std::move(demuxer)),
      decoder_(open_decoder(*demuxer_.stream().codecpar, options.threads, demuxer_.file(), view)),
      frame_duration_(1 / frame_rate.value()),
      check_stop_(options.check_stop),
      on_damage_(std::move(on_damage)) {
  decoder_->pkt_timebase = demuxer_.stream().time_base;
  if (options.rough) {
    decoder_->skip_loop_filter = AVDISCARD_ALL;
  }
}

std::optional<double> StreamDecoder::cut_off_time() const {
  const double tolerance = 0.25 + 2 * frame_duration_;
  const double end = std::max(packets_end_, last_time_.value_or(0) + frame_duration_);
  return end + tolerance < demuxer_.end_time() ? std::optional(end) : std::nullopt;
}

bool StreamDecoder::seek(double time) {
  if (!demuxer_.seek(time)) {
    return false;
  }
  avcodec_flush_buffers(decoder_.get());
  key_time_ = last_time_ = std::nullopt;
  skip_to_key_ = true;
  draining_ = false;
  return true;
}

std::optional<DecodedPicture> StreamDecoder::next() {
  ffmpeg::FrameHandle picture = ffmpeg::new_frame();
  for (int failures = 0; failures < pictures_in_flight || !draining_;) {
    if (check_stop_) {
      check_stop_();
    }
    const int code = avcodec_receive_frame(decoder_.get(), picture.get());
    if (code >= 0) {
      const double time = time_of(*picture);
      if (picture->decode_error_flags != 0 || (picture->flags & AV_FRAME_FLAG_CORRUPT) != 0) {
        note_damage(time);
      }
      inherit_container_tags(*picture);
      return DecodedPicture{std::move(picture), time};
    }
    if (code == AVERROR_EOF || (code == AVERROR(EAGAIN) && draining_)) {
      break;
    }
    if (code == AVERROR(EAGAIN)) {
      feed();
    } else {
      note_damage(packet_time_);
      failures += draining_ ? 1 : 0;
    }
  }
  return std::nullopt;
}

void StreamDecoder::feed() {
  const auto [has_packet, met_damage] = demuxer_.read(*packet_);
  if (has_packet) {
    note_packet();
  }
  if (met_damage) {
    note_damage(packet_time_);
  }
  if (has_packet && skip_to_key_) {
    return;
  }
  draining_ = !has_packet;
  const int code = avcodec_send_packet(decoder_.get(), has_packet ? packet_.get() : nullptr);
  if (code == AVERROR(ENOMEM)) {
    throw std::bad_alloc();
  }
  if (code < 0) {
    note_damage(packet_time_);
  }
}

void StreamDecoder::note_packet() {
  const auto stamp = demuxer_.seconds(packet_->pts != AV_NOPTS_VALUE ? packet_->pts : packet_->dts);
  if (stamp) {
    packets_end_ = std::max(packets_end_, *stamp + demuxer_.seconds(packet_->duration).value_or(0));
  }
  // An edit list marks the packets that are decoded but not shown.
  const bool is_shown = (packet_->flags & AV_PKT_FLAG_DISCARD) == 0;
  packet_time_ = is_shown ? stamp : std::nullopt;
  if ((packet_->flags & AV_PKT_FLAG_KEY) != 0 && !key_time_) {
    key_time_ = stamp.value_or(0);
    skip_to_key_ = false;
  }
  if (packets_read_ < packets_searched_for_layers) {
    ++packets_read_;
    has_second_layer_ |= holds_second_layer(*demuxer_.stream().codecpar, *packet_);
  }
}

void StreamDecoder::note_damage(std::optional<double> time) {
  if (!time) {
    time = last_time_;
  }
  if (time && (last_time_ || key_time_) && *time >= key_time_.value_or(*time)) {
    suspicion_ = pictures_in_flight;
    on_damage_(*time);
  }
}

double StreamDecoder::time_of(const AVFrame& picture) {
  const double expected = last_time_ ? *last_time_ + frame_duration_ : 0;
  const std::optional<double> stamp = demuxer_.seconds(picture.best_effort_timestamp);
  double time = stamp.value_or(expected);
  if (last_time_) {
    if (time > std::max(expected, demuxer_.end_time().value_or(time)) + longest_pause) {
      time = expected;  // One damaged time stamp would freeze the view for hours.
      note_damage(time);
    }
    time = std::max(time, *last_time_);
    if (suspicion_ > 0) {
      --suspicion_;
      const double lost = std::min((time - expected) / frame_duration_, 1e5);
      for (int frame = 0; frame + 0.5 < lost; ++frame) {
        on_damage_(expected + frame * frame_duration_);
      }
    }
  }
  last_time_ = time;
  return time;
}

void StreamDecoder::inherit_container_tags(AVFrame& picture) {
  const AVStream& stream = demuxer_.stream();
  const auto inherit = [](auto& tag, auto container_tag, auto unspecified) {
    tag = tag == unspecified ? container_tag : tag;
  };
  inherit(picture.colorspace, stream.codecpar->color_space, AVCOL_SPC_UNSPECIFIED);
  inherit(picture.color_range, stream.codecpar->color_range, AVCOL_RANGE_UNSPECIFIED);
  inherit(picture.color_trc, stream.codecpar->color_trc, AVCOL_TRC_UNSPECIFIED);
  inherit(picture.color_primaries, stream.codecpar->color_primaries, AVCOL_PRI_UNSPECIFIED);
  inherit(picture.chroma_location, stream.codecpar->chroma_location, AVCHROMA_LOC_UNSPECIFIED);
  coded_aspect_ = believable_aspect(picture.sample_aspect_ratio);
  // For the pixel's shape, players believe the container before the codec.
  if (stream.sample_aspect_ratio.num > 0) {
    picture.sample_aspect_ratio = stream.sample_aspect_ratio;
  }
}

}  // namespace stereofuse

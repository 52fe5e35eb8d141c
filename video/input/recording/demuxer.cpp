#include "video/input/recording/demuxer.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/input_file.hpp"
#include "video/ffmpeg/joined_ranges.hpp"
#include "video/input/recording/frame_rate.hpp"
#include "video/input/recording/stream_tags.hpp"

namespace stereofuse {

Demuxer::Demuxer(ffmpeg::InputHandle input, std::vector<VideoPart> parts)
    : parts_(std::move(parts)) {
  enter(0, std::move(input));
  time_base_ = stream_->time_base;
  if (const std::optional<Rational> rate = stated_frame_rate(*stream_)) {
    frame_ticks_ = av_rescale_q(1, {rate->denominator, rate->numerator}, time_base_);
  }
}

void Demuxer::enter(std::size_t part, ffmpeg::InputHandle input) {
  part_ = part;
  if (std::cmp_greater_equal(parts_[part].stream, input->nb_streams)) {
    throw FileError(file(), "the file changed while it was being read");
  }
  input_ = std::move(input);
  stream_ = input_->streams[parts_[part].stream];
  for (AVStream* other : std::span(input_->streams, input_->nb_streams)) {
    other->discard = other == stream_ ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  }
  end_time_ = stated_end(*stream_);
  if (end_time_) {
    *end_time_ += shift_of(part);
  }
}

double Demuxer::shift_of(std::size_t part) const {
  return (parts_[part].start - parts_[part].origin) - (parts_[0].start - parts_[0].origin);
}

void Demuxer::move_to_first_clock(AVPacket& packet) const {
  // An edit list hides the pictures that cannot be decoded from this file alone.
  if (static_cast<double>(packet.pts) * av_q2d(stream_->time_base) < parts_[part_].origin + 1) {
    packet.flags &= ~AV_PKT_FLAG_DISCARD;
  }
  av_packet_rescale_ts(&packet, stream_->time_base, time_base_);
  for (std::int64_t* stamp : {&packet.pts, &packet.dts}) {
    if (*stamp != AV_NOPTS_VALUE) {
      *stamp = av_sat_add64(*stamp, std::llround(shift_of(part_) / av_q2d(time_base_)));
    }
  }
}

std::optional<double> Demuxer::seconds(std::int64_t timestamp) const {
  if (timestamp == AV_NOPTS_VALUE) {
    return std::nullopt;
  }
  return static_cast<double>(timestamp) * av_q2d(time_base_);
}

Demuxer::Outcome Demuxer::read(AVPacket& packet) {
  constexpr int max_failures_in_a_row = 1000;
  const unsigned errors_before = ffmpeg::demuxer_errors_logged();
  int failures = 0;
  bool has_packet = false;
  while (!has_packet && failures < max_failures_in_a_row) {
    av_packet_unref(&packet);
    const int code = av_read_frame(input_.get(), &packet);
    if (code == AVERROR_EOF) {
      if (part_ + 1 == parts_.size()) {
        break;
      }
      enter(part_ + 1, open_recording(parts_[part_ + 1].bytes));
      continue;
    }
    if (input_->pb != nullptr && input_->pb->error != AVERROR_EOF) {
      ffmpeg::check(input_->pb->error, file(), "read it");
    }
    failures += code < 0 && code != AVERROR(EAGAIN) ? 1 : 0;
    // A decoder would take an empty packet for the end of the stream.
    has_packet = code >= 0 && packet.stream_index == stream_->index && packet.size > 0;
  }
  if (has_packet && part_ > 0) {
    move_to_first_clock(packet);
  }
  // A transport stream's packet counters may start anew with each file.
  const bool is_corrupt = has_packet && (packet.flags & AV_PKT_FLAG_CORRUPT) != 0 &&
                          !ffmpeg::has_passed_seam(*input_, packet.pos);
  const bool after_gap = has_packet && follow_transport_clock(packet);
  return {has_packet, after_gap || failures > 0 ||
                          ffmpeg::demuxer_errors_logged() != errors_before || is_corrupt};
}

bool Demuxer::follow_transport_clock(AVPacket& packet) {
  if ((input_->iformat->flags & AVFMT_TS_DISCONT) == 0 || packet.dts == AV_NOPTS_VALUE) {
    last_dts_.reset();
    return false;
  }
  bool after_gap = false;
  if (last_dts_) {
    const std::int64_t step = packet.dts + clock_shift_ - *last_dts_;
    if (step < 0 || seconds(step) > longest_pause) {
      clock_shift_ += frame_ticks_ - step;
    } else {
      // The container's own counter has four bits, and misses one loss in sixteen.
      after_gap = frame_ticks_ > 0 && step > frame_ticks_ * 7 / 4;
    }
  }
  last_dts_ = packet.dts += clock_shift_;
  packet.pts += packet.pts != AV_NOPTS_VALUE ? clock_shift_ : 0;
  return after_gap;
}

bool Demuxer::seek(double time) {
  last_dts_.reset();
  clock_shift_ = 0;
  std::size_t part = parts_.size() - 1;
  while (part > 0 && parts_[part].origin + shift_of(part) > time) {
    --part;
  }
  if (part != part_) {
    enter(part, open_recording(parts_[part].bytes));
  }
  time -= shift_of(part);
  return (input_->iformat->flags & AVFMT_NOTIMESTAMPS) == 0 &&
         av_seek_frame(input_.get(), stream_->index,
                       std::llround(time / av_q2d(stream_->time_base)), AVSEEK_FLAG_BACKWARD) >= 0;
}

ffmpeg::InputHandle open_recording(const ClockRun& bytes) {
  ffmpeg::InputHandle input = ffmpeg::open_header(bytes.file, bytes.ranges);
  const auto is_described = [](const AVStream* stream) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
      return stream->codecpar->ch_layout.nb_channels > 0;
    }
    return !is_video(*stream) || (stream->r_frame_rate.num > 0 && stream->codecpar->width > 0);
  };
  if (!(ffmpeg::is_iso_media(*input) || ffmpeg::is_matroska(*input)) ||
      !std::all_of(input->streams, input->streams + input->nb_streams, is_described)) {
    ffmpeg::analyse_streams(*input, bytes.file);
  }
  return input;
}

bool is_video(const AVStream& stream) {
  return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
         (stream.disposition & (AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS)) ==
             0;
}

}  // namespace stereofuse

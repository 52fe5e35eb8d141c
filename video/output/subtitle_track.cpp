#include "video/output/subtitle_track.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "core/error.hpp"
#include "video/ffmpeg/part_reader.hpp"
#include "video/output/encoder.hpp"

namespace stereofuse::ffmpeg {
namespace {

constexpr AVRational millisecond{1, 1000};

bool holds_subtitles(FileType container, AVCodecID codec) {
  constexpr std::array in_matroska{AV_CODEC_ID_SUBRIP,       AV_CODEC_ID_ASS,
                                   AV_CODEC_ID_WEBVTT,       AV_CODEC_ID_DVD_SUBTITLE,
                                   AV_CODEC_ID_DVB_SUBTITLE, AV_CODEC_ID_HDMV_PGS_SUBTITLE};
  return container == FileType::matroska ? std::ranges::count(in_matroska, codec) > 0
                                         : codec == AV_CODEC_ID_MOV_TEXT;
}

bool is_text(AVCodecID codec) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_TEXT_SUB) != 0;
}

/// Rewrites text subtitles in the form that a container holds.
class SubtitleConverter {
 public:
  SubtitleConverter(const PartReader& source, const Muxer& muxer)
      : decoder_(source.open_decoder()),
        encoder_(muxer.container() == FileType::matroska ? "subrip" : "mov_text", muxer.name()) {
    AVCodecContext& context = encoder_.context();
    context.time_base = millisecond;
    // The styles that the decoded lines refer to. The context frees them.
    const int size = context.subtitle_header_size = decoder_->subtitle_header_size;
    context.subtitle_header = static_cast<std::uint8_t*>(allocated(av_mallocz(size + 1)));
    std::copy_n(decoder_->subtitle_header, size, context.subtitle_header);
    Dictionary options;
    encoder_.open(options);
  }

  [[nodiscard]] const AVCodecContext& context() const { return encoder_.context(); }

  /// Replaces the packet by one without times. False where it shows nothing.
  bool convert(AVPacket& packet) {
    AVSubtitle subtitle{};
    int decoded = 0;
    if (avcodec_decode_subtitle2(decoder_.get(), &subtitle, &decoded, &packet) < 0 ||
        decoded == 0) {
      return false;
    }
    const int size = subtitle.num_rects == 0
                         ? 0
                         : avcodec_encode_subtitle(&encoder_.context(), text_.data(),
                                                   static_cast<int>(text_.size()), &subtitle);
    avsubtitle_free(&subtitle);
    av_packet_unref(&packet);
    if (size <= 0 || av_new_packet(&packet, size) < 0) {
      return false;
    }
    std::copy_n(text_.data(), size, packet.data);
    return true;
  }

 private:
  CodecHandle decoder_;
  Encoder encoder_;
  std::vector<std::uint8_t> text_ = std::vector<std::uint8_t>(1 << 16);
};

class SubtitleWriter final : public TrackWriter {
 public:
  SubtitleWriter(Muxer& muxer, const VideoSpec& video, const SideTrack& track, PartReader first)
      : muxer_(muxer),
        parts_(track.parts),
        clock_(video.subtitles.clock),
        video_end_(video.expected_duration.value_or(1e9)),
        source_(std::move(first)) {
    const AVStream& stored = source_.stream();
    if (!holds_subtitles(muxer.container(), stored.codecpar->codec_id)) {
      converter_.emplace(source_, muxer);
    }
    stream_ = converter_ ? &muxer.add_stream(converter_->context()) : &muxer.add_copy_of(stored);
    stream_->time_base = millisecond;
    copy_track_labels(stored, *stream_);
    fetch();
  }

  void write_until(double time) override {
    while (has_packet_ && static_cast<double>(packet_->pts) * av_q2d(millisecond) < time) {
      muxer_.write(*packet_, millisecond, *stream_);
      fetch();
    }
  }

 private:
  bool read() {
    while (!source_.read(*packet_)) {
      if (++part_ >= parts_.size()) {
        return false;
      }
      source_ = PartReader(parts_[part_], AVMEDIA_TYPE_SUBTITLE, clock_.view_time(0));
    }
    return true;
  }

  /// Reads the next subtitle that shows in the video, trimmed to it.
  void fetch() {
    while ((has_packet_ = read())) {
      const double start = clock_.common_time(source_.time_of(packet_->pts));
      const double end =
          clock_.common_time(source_.time_of(av_sat_add64(packet_->pts, packet_->duration)));
      if ((start < 0 && end <= 0) || (converter_ && !converter_->convert(*packet_))) {
        continue;
      }
      const auto stamp = [&](double time) {
        return std::int64_t{std::llround(1000 * std::clamp(time, 0.0, video_end_))};
      };
      // Only Matroska takes two at one time.
      const int min_step = muxer_.container() == FileType::matroska ? 0 : 1;
      packet_->pts = packet_->dts = last_stamp_ = std::max(stamp(start), last_stamp_ + min_step);
      packet_->duration = std::max<std::int64_t>(stamp(end) - last_stamp_, 0);
      packet_->flags |= AV_PKT_FLAG_KEY;
      has_packet_ = start < video_end_;
      return;
    }
  }

  Muxer& muxer_;
  std::vector<TrackPart> parts_;
  ViewClock clock_;
  double video_end_;
  PartReader source_;
  std::size_t part_ = 0;
  std::optional<SubtitleConverter> converter_;
  AVStream* stream_ = nullptr;
  PacketHandle packet_ = new_packet();
  bool has_packet_ = false;
  std::int64_t last_stamp_ = -1;
};

/// Styled subtitles find their fonts among a Matroska file's attachments.
void copy_attachments(const TrackPart& part, Muxer& muxer) {
  const InputHandle input = open_header(part.file, part.ranges);
  for (const AVStream* stream : std::span(input->streams, input->nb_streams)) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_ATTACHMENT) {
      av_dict_copy(&muxer.add_copy_of(*stream).metadata, stream->metadata, 0);
    }
  }
}

}  // namespace

TrackWriters add_subtitle_tracks(Muxer& muxer, const VideoSpec& video, const JobControl& control) {
  TrackWriters writers;
  const TrackPart* styled = nullptr;
  for (const SideTrack& track : video.subtitles.tracks) {
    const TrackPart& first = track.parts.front();
    try {
      PartReader source(first, AVMEDIA_TYPE_SUBTITLE, video.subtitles.clock.view_time(0));
      const AVCodecID codec = source.stream().codecpar->codec_id;
      if (holds_subtitles(muxer.container(), codec) || is_text(codec)) {
        writers.push_back(std::make_unique<SubtitleWriter>(muxer, video, track, std::move(source)));
        styled = codec == AV_CODEC_ID_ASS ? &first : styled;
      } else {
        control.note(fmt::format("{} cannot hold the {} subtitles of {}, so they are left out{}",
                                 muxer.name().string(), track.codec, first.file.string(),
                                 holds_subtitles(FileType::matroska, codec) ? "; .mkv can" : ""));
      }
    } catch (const FileError& error) {
      control.warn(fmt::format("{}; those subtitles are left out", error.what()));
    }
  }
  if (styled != nullptr && muxer.container() == FileType::matroska) {
    copy_attachments(*styled, muxer);
  }
  return writers;
}

}  // namespace stereofuse::ffmpeg

#include "video/output/video_muxer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "video/metadata/layout_note.hpp"
#include "video/output/audio_track.hpp"
#include "video/output/description_boxes.hpp"
#include "video/output/stream_tags.hpp"
#include "video/output/subtitle_track.hpp"

extern "C" {
#include <libavutil/timecode.h>
}

namespace stereofuse::ffmpeg {
namespace {

LayoutNote layout_note_of(const PictureSpec& picture) {
  const EyePacking& packing = *picture.stereo;
  return {packing.arrangement, picture.size,
          packing.squeeze == EyePacking::Squeeze::half
              ? unsqueezed(picture.pixel_aspect, packing.arrangement)
              : picture.pixel_aspect};
}

/// The timecode of the video's first picture, where the source has one that suits the frame rate.
std::optional<std::string> first_timecode(const VideoSpec& spec) {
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

}  // namespace

VideoMuxer::VideoMuxer(const PendingFile& file, const VideoSpec& spec,
                       const std::vector<const AVCodecParameters*>& codecs, JobControl control)
    : file_(file),
      spec_(spec),
      control_(std::move(control)),
      frame_duration_{spec.picture.frame_rate.denominator, spec.picture.frame_rate.numerator},
      own_boxes_(description_boxes(spec)),
      muxer_(file, spec.container) {
  PictureSpec tagged = spec.picture;
  if (!own_boxes_.empty()) {  // FFmpeg would write others that contradict them.
    tagged.stereo.reset();
    tagged.projection = {};
  }
  for (std::size_t track = 0; track < codecs.size(); ++track) {
    AVStream& stream = muxer_.add_stream(*codecs[track], frame_duration_);
    tag_video_stream(stream, tagged, spec.container);
    stream.disposition = track == 0 ? AV_DISPOSITION_DEFAULT : 0;
    if (const std::string& title = spec.stream_titles.at(track); !title.empty()) {
      av_dict_set(&stream.metadata, "title", title.c_str(), 0);
    }
    streams_.push_back(&stream);
  }
  side_tracks_ = add_audio_tracks(muxer_, spec, control_);
  std::ranges::move(add_subtitle_tracks(muxer_, spec, control_), std::back_inserter(side_tracks_));
  if (spec.picture.stereo) {
    muxer_.set_tag("comment", layout_note_of(spec.picture).text());
  }
  if (const std::optional<std::string> timecode = first_timecode(spec)) {
    constexpr double max_counted_rate = 255;  // One byte of QuickTime's timecode track.
    if (spec.container == FileType::matroska ||
        spec.picture.frame_rate.value() <= max_counted_rate) {
      muxer_.set_tag("timecode", *timecode);
    } else {
      control_.note(
          fmt::format("{} cannot hold a timecode above {} fps, so it is left out; .mkv can",
                      muxer_.name().string(), max_counted_rate));
    }
  }
  if (spec.creation_time) {
    muxer_.set_tag("creation_time", *spec.creation_time);
  }
  muxer_.start(/*index_first=*/own_boxes_.empty());
}

void VideoMuxer::write(std::size_t track, AVPacket& packet) {
  control_.throw_if_stopped();
  packet.duration = 1;  // Without it, MP4 gives the last frame no time.
  // Audio keeps pace with the packets, so that the muxer need not hold either back.
  for (const auto& side_track : side_tracks_) {
    side_track->write_until(seconds(packet.dts));
  }
  muxer_.write(packet, frame_duration_, *streams_[track]);
}

void VideoMuxer::finish(std::int64_t frames) {
  const double end = seconds(frames);
  for (const auto& side_track : side_tracks_) {
    side_track->finish(end);
  }
  for (const ChapterMark& mark : spec_.chapter_marks) {
    const ChapterMark trimmed{std::max(mark.start, 0.0), std::min(mark.end, end), mark.title};
    if (trimmed.end - trimmed.start > seconds(1) / 2) {
      muxer_.add_chapter(trimmed);
    }
  }
  muxer_.finish();
  if (!own_boxes_.empty()) {
    add_to_description(file_, own_boxes_);
  } else if (spec_.container != FileType::matroska) {
    erase_apple_box(file_);
  }
}

double VideoMuxer::seconds(std::int64_t frames) const {
  return static_cast<double>(frames) / av_q2d(av_inv_q(frame_duration_));
}

}  // namespace stereofuse::ffmpeg

#include "video/output/video_joiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/input_file.hpp"
#include "video/output/video_muxer.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

struct Part {
  Part(const fs::path& file, const VideoSpec& spec) : name(file), input(ffmpeg::open_input(file)) {
    for (AVStream* stream : std::span(input->streams, input->nb_streams)) {
      if (stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO) {
        streams.push_back(stream);
      }
    }
    const auto fits = [&](const AVStream* stream) {
      const double rate = av_q2d(stream->avg_frame_rate);
      return Size{stream->codecpar->width, stream->codecpar->height} == spec.picture.size &&
             std::abs(rate / spec.picture.frame_rate.value() - 1) < 1e-4;
    };
    if (streams.size() != spec.stream_titles.size() || !std::ranges::all_of(streams, fits)) {
      throw FileError(name, fmt::format("it is no part of this video, which has {}x{} pictures at "
                                        "{:.5g} fps; give the same `layout` and `target`",
                                        spec.picture.size.width, spec.picture.size.height,
                                        spec.picture.frame_rate.value()));
    }
  }

  fs::path name;
  ffmpeg::InputHandle input;
  std::vector<AVStream*> streams;
};

/// A video has one header, so every part must decode by that of the first.
bool are_coded_alike(const AVStream* first, const AVStream* second) {
  const AVCodecParameters& a = *first->codecpar;
  const AVCodecParameters& b = *second->codecpar;
  return a.codec_id == b.codec_id && a.format == b.format && a.profile == b.profile &&
         std::ranges::equal(std::span(a.extradata, a.extradata_size),
                            std::span(b.extradata, b.extradata_size));
}

/// Copies a part's pictures to follow `before` frames, and returns how many it has.
std::int64_t copy_part(const Part& part, std::int64_t before, int reordering, Rational rate,
                       ffmpeg::VideoMuxer& video) {
  std::vector<std::int64_t> counts(part.streams.size());
  std::int64_t last_shown = -1;
  const unsigned errors_before = ffmpeg::demuxer_errors_logged();
  const ffmpeg::PacketHandle packet = ffmpeg::new_packet();
  for (int code = 0; (code = av_read_frame(part.input.get(), packet.get())) != AVERROR_EOF;
       av_packet_unref(packet.get())) {
    ffmpeg::check(code, part.name, "read it");
    const auto stream = std::ranges::find(part.streams, packet->stream_index, &AVStream::index);
    if (stream != part.streams.end()) {
      const std::size_t track = stream - part.streams.begin();
      const std::int64_t shown =
          av_rescale_q(packet->pts, (*stream)->time_base, {rate.denominator, rate.numerator});
      last_shown = std::max(last_shown, shown);
      // Matroska stores no decoding times.
      packet->pts = before + shown;
      packet->dts = before + counts[track]++ - reordering;
      video.write(track, *packet);
    }
  }
  if (ffmpeg::demuxer_errors_logged() != errors_before ||
      std::ranges::count(counts, last_shown + 1) != std::ssize(counts)) {
    throw FileError(part.name, "this part is damaged or cut short; render it again");
  }
  return last_shown + 1;
}

}  // namespace

std::int64_t join_video(const PendingFile& file, const VideoSpec& spec,
                        std::span<const fs::path> parts, const JobControl& control) {
  const Part first(parts.front(), spec);
  std::vector<const AVCodecParameters*> codecs;
  for (const AVStream* stream : first.streams) {
    AVCodecParameters& codec = *stream->codecpar;
    codec.sample_aspect_ratio = {spec.picture.pixel_aspect.numerator,
                                 spec.picture.pixel_aspect.denominator};
    if (codec.codec_id != AV_CODEC_ID_PRORES) {  // Its tag is its profile.
      codec.codec_tag = 0;
    }
    codecs.push_back(&codec);
  }
  const int reordering = codecs.front()->video_delay;
  ffmpeg::VideoMuxer video(file, spec, codecs, control);
  std::int64_t frames = 0;
  for (const fs::path& name : parts) {
    const Part part(name, spec);
    if (!std::ranges::equal(part.streams, first.streams, are_coded_alike)) {
      throw FileError(name, fmt::format("it was encoded with other settings than {}, so the two "
                                        "cannot be joined",
                                        first.name.string()));
    }
    frames += copy_part(part, frames, reordering, spec.picture.frame_rate, video);
  }
  video.finish(frames);
  return frames;
}

}  // namespace stereofuse

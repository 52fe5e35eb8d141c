#include "video/ffmpeg/part_reader.hpp"

#include <fmt/format.h>
#include <cmath>
#include <limits>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"

namespace stereofuse::ffmpeg {

PartReader::PartReader(const TrackPart& part, AVMediaType type, double from)
    : part_(part), input_(open_input(part.file, part.ranges)) {
  const auto stream_count = static_cast<int>(input_->nb_streams);
  if (part.stream >= stream_count || stream().codecpar->codec_type != type) {
    throw FileError(part.file, "one of its tracks is gone; did the file change?");
  }
  // Seeking goes by the pictures, and a file may store audio well ahead of them.
  const double lead = type == AVMEDIA_TYPE_AUDIO ? 2 : 60;
  const std::int64_t first = input_->start_time == AV_NOPTS_VALUE ? 0 : input_->start_time;
  if (const std::int64_t target = std::llround((from - lead - part.shift) * AV_TIME_BASE);
      target > first) {
    // Where this fails, reading from the start gives the same packets, only later.
    avformat_seek_file(input_.get(), -1, std::numeric_limits<std::int64_t>::min(), target, target,
                       0);
  }
  for (int s = 0; s < stream_count; ++s) {
    input_->streams[s]->discard = s == part.stream ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  }
}

double PartReader::time_of(std::int64_t stamp) const {
  return static_cast<double>(stamp) * av_q2d(stream().time_base) + part_.shift;
}

std::optional<double> PartReader::stated_end() const {
  if (stream().start_time == AV_NOPTS_VALUE || stream().duration <= 0) {
    return std::nullopt;
  }
  return time_of(av_sat_add64(stream().start_time, stream().duration));
}

CodecHandle PartReader::open_decoder() const {
  const AVCodecParameters& parameters = *stream().codecpar;
  const char* kind = av_get_media_type_string(parameters.codec_type);
  const AVCodec* codec = avcodec_find_decoder(parameters.codec_id);
  if (codec == nullptr) {
    throw FileError(part_.file, fmt::format("there is no decoder for its {} ({})", kind,
                                            avcodec_get_name(parameters.codec_id)));
  }
  const std::string action = fmt::format("decode its {}", kind);
  CodecHandle context = new_codec_context(codec);
  check(avcodec_parameters_to_context(context.get(), &parameters), part_.file, action);
  context->pkt_timebase = stream().time_base;
  check(avcodec_open2(context.get(), codec, nullptr), part_.file, action);
  return context;
}

bool PartReader::read(AVPacket& packet) {
  do {
    av_packet_unref(&packet);
    if (av_read_frame(input_.get(), &packet) < 0) {
      return false;
    }
  } while (packet.stream_index != part_.stream);
  if (packet.pts == AV_NOPTS_VALUE) {
    packet.pts = packet.dts == AV_NOPTS_VALUE ? next_stamp_ : packet.dts;
  }
  next_stamp_ = av_sat_add64(packet.pts, packet.duration);
  return true;
}

}  // namespace stereofuse::ffmpeg

#include "video/audio/audio_stream.hpp"

#include <cmath>
#include <limits>

#include "core/error.hpp"
#include "video/ffmpeg/input_file.hpp"

namespace stereofuse::ffmpeg {

AudioStream::AudioStream(const AudioPart& part, double from)
    : part_(part), input_(open_input(part.file)) {
  const auto stream_count = static_cast<int>(input_->nb_streams);
  if (part.stream >= stream_count || stream().codecpar->codec_type != AVMEDIA_TYPE_AUDIO) {
    throw FileError(part.file, "its audio is gone; did the file change?");
  }
  // Seeking goes by the pictures, and a file may store audio well ahead of them.
  constexpr double lead = 2;
  const std::int64_t first = input_->start_time == AV_NOPTS_VALUE ? 0 : input_->start_time;
  if (const std::int64_t target = std::llround((from - lead - part.shift) * AV_TIME_BASE);
      target > first) {
    // Where this fails, reading from the start gives the same audio, only later.
    avformat_seek_file(input_.get(), -1, std::numeric_limits<std::int64_t>::min(), target, target,
                       0);
  }
  for (int s = 0; s < stream_count; ++s) {
    input_->streams[s]->discard = s == part.stream ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
  }
}

double AudioStream::time_of(std::int64_t stamp) const {
  return static_cast<double>(stamp) * av_q2d(stream().time_base) + part_.shift;
}

std::optional<double> AudioStream::stated_end() const {
  if (stream().start_time == AV_NOPTS_VALUE || stream().duration <= 0) {
    return std::nullopt;
  }
  return time_of(av_sat_add64(stream().start_time, stream().duration));
}

bool AudioStream::read(AVPacket& packet) {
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

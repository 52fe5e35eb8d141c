#include "video/input/recording/side_track_probe.hpp"

#include <algorithm>
#include <array>

#include "video/input/recording/stream_tags.hpp"

namespace stereofuse {
namespace {

SideTrack side_track_of(const AVStream& stream, const ClockRun& bytes) {
  const AVChannelLayout& layout = stream.codecpar->ch_layout;
  std::array<char, 256> layout_name{};
  if (layout.order != AV_CHANNEL_ORDER_UNSPEC) {
    av_channel_layout_describe(&layout, layout_name.data(), layout_name.size());
  }
  const std::string language = tag(stream.metadata, "language").value_or("");
  return {.parts = {{bytes.file, stream.index, 0, bytes.ranges}},
          .codec = avcodec_get_name(stream.codecpar->codec_id),
          .language = language == "und" ? "" : language,
          .title = tag(stream.metadata, "title").value_or(""),
          .channels = layout.nb_channels,
          .layout = layout_name.data()};
}

void continue_tracks(std::vector<SideTrack>& tracks, const std::vector<SideTrack>& more,
                     double shift) {
  for (std::size_t t = 0; t < more.size(); ++t) {
    if (t == tracks.size()) {
      tracks.push_back(more[t]);
    } else {
      tracks[t].parts.push_back(more[t].parts.front());
    }
    tracks[t].parts.back().shift = shift;
  }
}

}  // namespace

SideTracks SideTracks::of(const AVFormatContext& input, const ClockRun& bytes) {
  SideTracks found;
  std::vector<std::pair<bool, bool>> merits;
  for (const AVStream* stream : std::span(input.streams, input.nb_streams)) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
      found.audio.push_back(side_track_of(*stream, bytes));
      merits.emplace_back(avcodec_find_decoder(stream->codecpar->codec_id) != nullptr,
                          (stream->disposition & AV_DISPOSITION_DEFAULT) != 0);
    } else if (stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
      found.subtitles.push_back(side_track_of(*stream, bytes));
    }
  }
  if (!merits.empty()) {
    found.audio[std::ranges::max_element(merits) - merits.begin()].is_main = true;
  }
  for (const AVChapter* chapter : std::span(input.chapters, input.nb_chapters)) {
    found.chapter_marks.push_back({static_cast<double>(chapter->start) * av_q2d(chapter->time_base),
                                   static_cast<double>(chapter->end) * av_q2d(chapter->time_base),
                                   tag(chapter->metadata, "title").value_or("")});
  }
  // A chapter need not state its end.
  std::vector<ChapterMark>& marks = found.chapter_marks;
  for (std::size_t n = 0; n < marks.size(); ++n) {
    if (marks[n].end <= marks[n].start) {
      marks[n].end = n + 1 < marks.size() ? marks[n + 1].start : 1e9;
    }
  }
  return found;
}

void SideTracks::append_to(ViewInfo& info, double shift) const {
  continue_tracks(info.audio, audio, shift);
  continue_tracks(info.subtitles, subtitles, shift);
  for (const auto& [start, end, title] : chapter_marks) {
    info.chapter_marks.push_back(
        {start + shift, std::min(end + shift, info.duration.value_or(end + shift)), title});
  }
}

}  // namespace stereofuse

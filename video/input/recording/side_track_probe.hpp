#pragma once

#include "video/ffmpeg/handles.hpp"
#include "video/input/recording/transport_clock.hpp"
#include "video/media_info.hpp"

namespace stereofuse {

/// A file's audio, subtitles and chapter marks, on its own clock.
struct SideTracks {
  std::vector<SideTrack> audio;
  std::vector<SideTrack> subtitles;
  std::vector<ChapterMark> chapter_marks;

  /// `input` is `bytes`, opened.
  static SideTracks of(const AVFormatContext& input, const ClockRun& bytes);

  /// Continues a view's tracks with these, in their order. `shift` leads to the view's clock.
  void append_to(ViewInfo& info, double shift) const;
};

}  // namespace stereofuse

#include "pipeline/io/output/carried_tracks.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"

namespace stereofuse {
namespace {

/// The leading view if it has any of `items`, and else the first that has.
template <typename Items>
std::optional<std::size_t> view_with(Items ViewInfo::* items, std::span<const View> views,
                                     std::size_t leading_view) {
  const auto has_any = [&](const View& view) { return !(view.info.*items).empty(); };
  if (has_any(views[leading_view])) {
    return leading_view;
  }
  const auto found = std::ranges::find_if(views, has_any);
  return found == views.end() ? std::nullopt : std::optional<std::size_t>(found - views.begin());
}

std::vector<SideTrack> picked(const std::vector<SideTrack>& tracks, const TrackChoice& choice,
                              const char* flag, const std::string& view) {
  if (!choice.numbers) {
    return tracks;
  }
  std::vector<SideTrack> kept;
  for (const int number : *choice.numbers) {
    if (number < 0 || number >= std::ssize(tracks)) {
      throw UsageError(fmt::format("{} {}: {} has {} such track{}, counted from 0", flag, number,
                                   view, tracks.size(), tracks.size() == 1 ? "" : "s"));
    }
    kept.push_back(tracks[number]);
    kept.back().is_main = kept.size() == 1;
  }
  return kept;
}

std::optional<std::size_t> audio_view(const AudioChoice& choice, std::span<const View> views,
                                      std::size_t leading_view, const JobControl& control) {
  if (choice.kind == AudioChoice::Kind::none) {
    return std::nullopt;
  }
  if (choice.kind == AudioChoice::Kind::view) {
    if (views[choice.view].info.audio.empty()) {
      control.warn(fmt::format("{} has no audio, so the video has none", views[choice.view].name));
    }
    return choice.view;
  }
  const std::optional<std::size_t> found = view_with(&ViewInfo::audio, views, leading_view);
  if (found && found != leading_view) {
    control.note(fmt::format("{} has no audio, so the video takes that of {}",
                             views[leading_view].name, views[*found].name));
  }
  return found;
}

}  // namespace

void check_track_numbers(const OutputOptions& options, std::span<const View> views) {
  const auto check = [&](std::vector<SideTrack> ViewInfo::* tracks, const TrackChoice& choice,
                         const char* flag) {
    const View& fullest = *std::ranges::max_element(
        views, {}, [&](const View& view) { return (view.info.*tracks).size(); });
    picked(fullest.info.*tracks, choice, flag, fullest.name);
  };
  check(&ViewInfo::audio, options.audio_tracks, "`audio-tracks`");
  check(&ViewInfo::subtitles, options.subtitle_tracks, "`subtitle-tracks`");
}

void carry_tracks(const OutputOptions& options, std::span<const View> views,
                  const Timeline& timeline, const JobControl& control, VideoSpec& video) {
  const std::size_t leader = timeline.leading_view;
  if (const auto v = audio_view(options.audio, views, leader, control)) {
    video.audio = RecordedTracks{
        picked(views[*v].info.audio, options.audio_tracks, "`audio-tracks`", views[*v].name),
        timeline.clocks[*v]};
  }
  if (const auto v = view_with(&ViewInfo::subtitles, views, leader)) {
    video.subtitles = {picked(views[*v].info.subtitles, options.subtitle_tracks,
                              "`subtitle-tracks`", views[*v].name),
                       timeline.clocks[*v]};
  }
  if (const auto v = view_with(&ViewInfo::chapter_marks, views, leader)) {
    const ViewClock& clock = timeline.clocks[*v];
    for (const auto& [start, end, title] : views[*v].info.chapter_marks) {
      video.chapter_marks.push_back({clock.common_time(start), clock.common_time(end), title});
    }
  }
}

void note_tracks_left_out(const OutputOptions& options, std::span<const View> views,
                          const JobControl& control) {
  std::vector<const char*> lost;
  if (options.audio.kind != AudioChoice::Kind::none && !options.audio_tracks.is_none() &&
      view_with(&ViewInfo::audio, views, 0)) {
    lost.push_back("audio");
  }
  if (!options.subtitle_tracks.is_none() && view_with(&ViewInfo::subtitles, views, 0)) {
    lost.push_back("subtitles");
  }
  if (view_with(&ViewInfo::chapter_marks, views, 0)) {
    lost.push_back("chapters");
  }
  if (!lost.empty()) {
    control.note(
        fmt::format("Y4M holds only pictures, so this has no {}", fmt::join(lost, " or ")));
  }
}

}  // namespace stereofuse

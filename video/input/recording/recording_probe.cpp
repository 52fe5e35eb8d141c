#include "video/input/recording/recording_probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "core/error.hpp"
#include "core/view_clock.hpp"
#include "video/input/recording/side_track_probe.hpp"
#include "video/input/recording/stream_probe.hpp"
#include "video/input/recording/stream_tags.hpp"

namespace stereofuse {
namespace {

struct ProbedRun {
  ClockRun bytes;
  std::vector<ProbedStream> streams;
  SideTracks side_tracks;
  double origin = 0;  ///< When all its video streams have begun.
  bool has_open_gop = false;
};

std::vector<int> video_streams_of(const AVFormatContext& input) {
  std::vector<int> videos;
  for (const AVStream* stream : std::span(input.streams, input.nb_streams)) {
    // An attached picture keeps its type when a copy turns it into a track.
    if (is_video(*stream) && !is_dependent_view(stream) && !tag(stream->metadata, "mimetype")) {
      videos.push_back(stream->index);
    }
  }
  return videos;
}

std::vector<ProbedStream> probe_streams(ffmpeg::InputHandle input, const ClockRun& bytes,
                                        const std::vector<int>& videos,
                                        const VideoReading& reading) {
  std::vector<ProbedStream> streams;
  std::vector<std::string> warnings;
  std::exception_ptr first_fault;
  for (const int index : videos) {
    try {
      ProbedStream whole = probe_stream(input ? std::exchange(input, {}) : open_recording(bytes),
                                        bytes, index, reading);
      for (const unsigned view : whole.eye_views) {
        VideoReading of_eye = reading;
        of_eye.view = view;
        streams.push_back(probe_stream(open_recording(bytes), bytes, index, of_eye));
      }
      if (whole.eye_views.empty()) {
        streams.push_back(std::move(whole));
      }
    } catch (const FileError& error) {
      first_fault = first_fault ? first_fault : std::current_exception();
      warnings.push_back(fmt::format("its stream {} is left out{}", index,
                                     error.what() + bytes.file.native().size()));
    }
  }
  if (streams.empty()) {
    std::rethrow_exception(first_fault);
  }
  if (!std::ranges::all_of(streams, &ProbedStream::is_one_picture)) {
    std::erase_if(streams, [](const ProbedStream& stream) { return stream.is_one_picture; });
  }
  std::vector<std::string>& told = streams.front().probed.provenance.warnings;
  told.insert(told.end(), warnings.begin(), warnings.end());
  return streams;
}

ProbedRun probe_run(const ClockRun& bytes, const VideoReading& reading) {
  ffmpeg::InputHandle input = open_recording(bytes);
  ProbedRun run{.bytes = bytes, .side_tracks = SideTracks::of(*input, bytes)};
  const std::vector<int> videos = video_streams_of(*input);
  if (videos.empty()) {
    throw FileError(bytes.file, run.side_tracks.audio.empty() ? "it holds no picture"
                                                              : "it holds audio but no picture");
  }
  if (videos.size() > max_views) {
    throw FileError(bytes.file, fmt::format("its {} video streams are past the limit of {} views",
                                            videos.size(), max_views));
  }
  run.streams = probe_streams(std::move(input), bytes, videos, reading);
  run.origin = std::ranges::max_element(run.streams, {}, &ProbedStream::first_time)->first_time;
  return run;
}

/// A later run's pictures are not kept, and it starts with any that lead its first key frame.
void make_sequel(ProbedRun& run) {
  for (ProbedStream& stream : run.streams) {
    stream.probed = {};
  }
  if (run.bytes.ranges.empty()) {
    if (const auto leading = leading_pictures_time(run.bytes, run.streams.front().index)) {
      run.origin = *leading;
      run.has_open_gop = true;
    }
  }
}

/// Lays stream number `n` of each run end to end.
ProbedTrack join_runs(std::span<ProbedRun> runs, std::size_t n) {
  ProbedTrack track = std::move(runs.front().streams[n].probed);
  std::optional<double>& length = track.info.duration = 0;
  std::vector<VideoPart> parts;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    const ProbedRun& run = runs[r];
    if (!length) {
      throw FileError(runs[r - 1].bytes.file, "it states no length, so no chapter can follow it");
    }
    if (run.streams.size() != runs.front().streams.size()) {
      throw FileError(run.bytes.file, "it has other video streams than the first chapter");
    }
    const ProbedStream& stream = run.streams[n];
    const double start = *length;
    parts.push_back({run.bytes, stream.index, start, run.origin,
                     run.has_open_gop && stream.coding == runs[r - 1].streams[n].coding});
    length = stream.end_time > run.origin ? std::optional(start + *stream.end_time - run.origin)
                                          : std::nullopt;
    run.side_tracks.append_to(track.info, start - run.origin);
  }
  track.track = recording_track(std::move(parts), runs.front().streams[n].reading);
  return track;
}

}  // namespace

std::vector<ProbedTrack> probe_recording(std::span<const std::filesystem::path> files,
                                         const ColourOverrides& overrides,
                                         Deinterlace deinterlace) {
  const std::vector<ClockRun> clock_runs = find_clock_runs(files);
  std::vector<ProbedRun> runs;
  std::vector<std::string> warnings;
  for (const ClockRun& bytes : clock_runs) {
    try {
      runs.push_back(probe_run(bytes, {overrides, deinterlace}));
    } catch (const FileError&) {
      // Between two jumps of a damaged clock there may be no whole picture.
      if (std::ranges::count(clock_runs, bytes.file, &ClockRun::file) == 1 ||
          (runs.empty() && &bytes == &clock_runs.back())) {
        throw;
      }
      warnings.push_back(fmt::format("what follows byte {} is left out, since it cannot be decoded",
                                     bytes.ranges.empty() ? 0 : bytes.ranges.front().begin));
      continue;
    }
    if (runs.size() > 1) {
      make_sequel(runs.back());
    }
  }
  std::vector<ProbedTrack> tracks;
  for (std::size_t n = 0; n < runs.front().streams.size(); ++n) {
    Provenance& provenance = tracks.emplace_back(join_runs(runs, n)).provenance;
    provenance.chapters = files.size();
    provenance.warnings.insert(provenance.warnings.end(), warnings.begin(), warnings.end());
    if (clock_runs.size() > files.size()) {
      provenance.steps.emplace_back("joined where its clock jumps");
    }
  }
  return tracks;
}

}  // namespace stereofuse

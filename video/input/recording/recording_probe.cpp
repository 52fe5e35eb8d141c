#include "video/input/recording/recording_probe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "core/error.hpp"
#include "video/input/decoding/frame_importer.hpp"
#include "video/input/recording/deinterlacer.hpp"
#include "video/input/recording/recording_track.hpp"
#include "video/input/recording/stream_tags.hpp"
#include "video/limits.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

/// One video stream of one file. Times are on the file's clock.
struct ProbedStream {
  ProbedTrack probed;
  int index = 0;
  double first_time = 0;
  std::optional<double> end_time;
};

struct ProbedFile {
  std::vector<ProbedStream> streams;
  std::optional<int> audio_stream;
  double origin = 0;  ///< When all its streams have begun.
};

/// A transport stream carries MVC's second eye as a stream of type 0x20 (H.222.0, table 2-34).
bool is_dependent_view(const AVStream* stream) {
  return stream->codecpar->codec_id == AV_CODEC_ID_H264 && stream->codecpar->codec_tag == 0x20;
}

std::optional<int> audio_stream_of(std::span<AVStream*> streams) {
  const AVStream* chosen = nullptr;
  for (const AVStream* stream : streams) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO &&
        (chosen == nullptr ||
         (stream->disposition & ~chosen->disposition & AV_DISPOSITION_DEFAULT) != 0)) {
      chosen = stream;
    }
  }
  return chosen != nullptr ? std::optional(chosen->index) : std::nullopt;
}

ProbedStream probe_stream(Demuxer demuxer, const ColourOverrides& overrides) {
  const fs::path file = demuxer.file();
  const AVFormatContext& input = demuxer.input();
  const AVStream& stream = demuxer.stream();
  const std::optional<Rational> rate = nominal_frame_rate(stream);
  ProbedStream result{.index = stream.index, .end_time = stated_end(stream)};
  ProbedTrack& probed = result.probed;
  probed.info.frame_rate = rate.value_or(probed.info.frame_rate);

  // Pictures lost at the very start still count, or the eyes would be out of step throughout.
  double first_damage = std::numeric_limits<double>::infinity();
  StreamDecoder decoder(std::move(demuxer), probed.info.frame_rate, {},
                        [&](double time) { first_damage = std::min(first_damage, time); });
  std::optional<DecodedPicture> first = decoder.next();
  if (!first) {
    throw FileError(file, "no picture in it can be decoded; it is damaged or cut off");
  }
  result.first_time = std::min(first->time, first_damage);
  if (!result.end_time && input.duration > 0) {
    result.end_time = result.first_time + static_cast<double>(input.duration) / AV_TIME_BASE;
  }

  const ffmpeg::FrameHandle tagged(ffmpeg::allocated(av_frame_clone(first->picture.get())));
  FrameImporter importer(PictureKind::video, overrides);
  probed.first = importer.import(std::move(first->picture), 0, file);
  Provenance& provenance = probed.provenance = importer.provenance();
  provenance.codec = avcodec_get_name(stream.codecpar->codec_id);
  read_stream_tags(input, stream, *tagged, probed);
  probed.may_be_anamorphic = tagged->sample_aspect_ratio.num == 0;
  if (!rate) {
    provenance.guesses.push_back(fmt::format("{:g} fps", probed.info.frame_rate.value()));
  }
  if (is_interlaced(*tagged)) {
    provenance.steps.emplace_back("deinterlaced");
  }
  if (decoder.has_second_layer() ||
      std::any_of(input.streams, input.streams + input.nb_streams, is_dependent_view)) {
    provenance.warnings.push_back(
        fmt::format("it is {}, of which only one eye can be decoded",
                    stream.codecpar->codec_id == AV_CODEC_ID_HEVC ? "MV-HEVC" : "MVC"));
  }
  return result;
}

ProbedFile probe_file(const fs::path& file, const ColourOverrides& overrides) {
  ffmpeg::InputHandle input = open_recording(file);
  const std::span streams(input->streams, input->nb_streams);
  ProbedFile result{.audio_stream = audio_stream_of(streams)};
  std::vector<int> videos;
  for (const AVStream* stream : streams) {
    if (is_video(*stream) && !is_dependent_view(stream)) {
      videos.push_back(stream->index);
    }
  }
  if (videos.empty()) {
    throw FileError(file,
                    result.audio_stream ? "it holds audio but no picture" : "it holds no picture");
  }
  if (videos.size() > max_views) {
    throw FileError(file, fmt::format("its {} video streams are past the limit of {} views",
                                      videos.size(), max_views));
  }
  for (const int index : videos) {
    Demuxer demuxer(input ? std::exchange(input, {}) : open_recording(file), file, index);
    result.streams.push_back(probe_stream(std::move(demuxer), overrides));
  }
  result.origin =
      std::ranges::max_element(result.streams, {}, &ProbedStream::first_time)->first_time;
  return result;
}

/// Lays stream number `n` of each file end to end.
ProbedTrack join_chapters(std::span<const fs::path> files, std::span<ProbedFile> probed_files,
                          std::size_t n, const ColourOverrides& overrides) {
  ProbedTrack track = std::move(probed_files.front().streams[n].probed);
  std::vector<Chapter> chapters;
  std::optional<double> length = 0;
  for (std::size_t c = 0; c < files.size(); ++c) {
    const ProbedFile& file = probed_files[c];
    if (!length) {
      throw FileError(files[c - 1], "it states no length, so no chapter can follow it");
    }
    if (file.streams.size() != probed_files.front().streams.size()) {
      throw FileError(files[c], "it has other video streams than the first chapter");
    }
    const ProbedStream& stream = file.streams[n];
    chapters.push_back({files[c], stream.index, *length, file.origin});
    if (file.audio_stream) {
      track.info.audio.push_back({files[c], *file.audio_stream, *length - file.origin});
    }
    length = stream.end_time > file.origin ? std::optional(*length + *stream.end_time - file.origin)
                                           : std::nullopt;
  }
  track.provenance.chapters = files.size();
  track.info.duration = length;
  track.track = recording_track(std::move(chapters), overrides);
  return track;
}

}  // namespace

std::vector<ProbedTrack> probe_recording(std::span<const fs::path> files,
                                         const ColourOverrides& overrides) {
  std::vector<ProbedFile> probed_files;
  probed_files.reserve(files.size());
  for (const fs::path& file : files) {
    probed_files.push_back(probe_file(file, overrides));
    if (probed_files.size() > 1) {
      for (ProbedStream& stream : probed_files.back().streams) {
        stream.probed = {};  // Of later chapters only the times are kept, not the pictures.
      }
    }
  }
  std::vector<ProbedTrack> tracks;
  tracks.reserve(probed_files.front().streams.size());
  for (std::size_t n = 0; n < probed_files.front().streams.size(); ++n) {
    tracks.push_back(join_chapters(files, probed_files, n, overrides));
  }
  return tracks;
}

}  // namespace stereofuse

#include "video/input/recording/stream_probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "core/error.hpp"
#include "video/ffmpeg/versions.hpp"
#include "video/input/decoding/frame_importer.hpp"
#include "video/input/recording/frame_rate.hpp"
#include "video/input/recording/stream_decoder.hpp"
#include "video/input/recording/stream_tags.hpp"
#include "video/metadata/iso_boxes.hpp"
#include "video/metadata/movie_box.hpp"
#include "video/metadata/spatial_tags.hpp"

namespace stereofuse {
namespace {

void count_fields_as_frames(ViewInfo& info) {
  Rational& rate = info.frame_rate;
  av_reduce(&rate.numerator, &rate.denominator, std::int64_t{2} * rate.numerator, rate.denominator,
            std::numeric_limits<int>::max() / 2);
  if (std::optional<std::string>& timecode = info.timecode) {
    const std::size_t last = timecode->find_last_of(":;.") + 1;
    std::uint8_t frames = 0;
    std::from_chars(timecode->data() + last, timecode->data() + timecode->size(), frames);
    timecode = fmt::format("{}{:02}", timecode->substr(0, last), 2 * frames);
  }
}

/// The stream's `video_description`. Empty where the container has none, or it is malformed.
std::vector<std::uint8_t> description_of(const std::filesystem::path& file,
                                         const AVFormatContext& input, const AVStream& stream) {
  if (!ffmpeg::is_iso_media(input)) {
    return {};
  }
  try {
    const MovieBox movie = read_movie_box(file);
    const std::span<const std::uint8_t> boxes =
        video_description(ByteView(movie.contents), stream.id).value_or(ByteView()).bytes();
    return {boxes.begin(), boxes.end()};
  } catch (const MalformedData&) {
    return {};
  }
}

SpatialTags spatial_tags_of(const AVCodecParameters& codec, const ByteView& description) {
  try {
    return codec.codec_id == AV_CODEC_ID_HEVC ? read_spatial_video(description) : SpatialTags{};
  } catch (const MalformedData&) {
    return {};
  }
}

/// The stream's own word on which view is the left comes before the container's.
std::vector<unsigned> eyes_among(const std::vector<CodedView>& views, const SpatialTags& tags) {
  if (views.size() != 2) {
    return {};
  }
  const bool base_is_left = views[0].is_left.value_or(!tags.is_right_first);
  return {views[base_is_left ? 0 : 1].id, views[base_is_left ? 1 : 0].id};
}

Deinterlace settle_deinterlacing(Deinterlace wanted, bool is_flagged, ProbedTrack& probed) {
  // Field-sequential 3D has an eye in each field, and one must not be rebuilt from the other.
  if (wanted == Deinterlace::off ||
      (probed.packing && probed.packing->arrangement == EyePacking::Arrangement::rows)) {
    return Deinterlace::off;
  }
  if (!is_flagged) {
    return Deinterlace::frame;
  }
  if (wanted == Deinterlace::field) {
    probed.provenance.steps.emplace_back("deinterlaced to a frame for each field");
    count_fields_as_frames(probed.info);
  } else {
    probed.provenance.steps.emplace_back("deinterlaced");
    probed.provenance.notes.push_back(
        fmt::format("it is interlaced; --deinterlace field keeps the motion of all {:.4g} fields a "
                    "second, and off suits progressive pictures that are only flagged so",
                    2 * probed.info.frame_rate.value()));
  }
  return wanted;
}

}  // namespace

bool is_dependent_view(const AVStream* stream) {
  constexpr unsigned mvc_stream_type = 0x20;  // H.222.0, table 2-34.
  return stream->codecpar->codec_id == AV_CODEC_ID_H264 &&
         stream->codecpar->codec_tag == mvc_stream_type;
}

ProbedStream probe_stream(ffmpeg::InputHandle opened, const ClockRun& bytes, int index,
                          const VideoReading& wanted) {
  const AVFormatContext& input = *opened;
  const std::span streams(input.streams, input.nb_streams);
  Demuxer demuxer(std::move(opened), {{bytes, index}});
  const AVStream& stream = demuxer.stream();
  const AVCodecParameters& codec = *stream.codecpar;
  const std::optional<Rational> rate = nominal_frame_rate(*streams[index], bytes);
  ProbedStream result{.reading = wanted, .index = index, .end_time = stated_end(stream)};
  result.coding = avcodec_get_name(codec.codec_id);
  result.coding.append(codec.extradata, codec.extradata + codec.extradata_size);
  ProbedTrack& probed = result.probed;
  probed.info.frame_rate = rate.value_or(probed.info.frame_rate);
  const auto videos =
      std::ranges::count_if(streams, [](const AVStream* other) { return is_video(*other); });
  const bool has_dependent_view = std::ranges::any_of(streams, is_dependent_view);

  // Pictures lost at the very start still count, or the eyes would be out of step throughout.
  double first_damage = std::numeric_limits<double>::infinity();
  StreamDecoder decoder(std::move(demuxer), probed.info.frame_rate, {}, wanted.view,
                        [&](double time) { first_damage = std::min(first_damage, time); });
  std::optional<DecodedPicture> first = decoder.next();
  if (!first) {
    throw FileError(bytes.file, "no picture in it can be decoded; it is damaged or cut off");
  }
  result.first_time = std::min(first->time, first_damage);
  if (!result.end_time && input.duration > 0) {
    result.end_time = result.first_time + static_cast<double>(input.duration) / AV_TIME_BASE;
  }

  const ffmpeg::FrameHandle tagged(ffmpeg::allocated(av_frame_clone(first->picture.get())));
  FrameImporter importer(PictureKind::video, wanted.colour);
  probed.first = importer.import(std::move(first->picture), 0, bytes.file);
  Provenance& provenance = probed.provenance = importer.provenance();
  provenance.codec = avcodec_get_name(codec.codec_id);
  const std::vector<std::uint8_t> description = description_of(bytes.file, input, stream);
  const SpatialTags spatial = spatial_tags_of(codec, ByteView(description));
  probed.info.rig = spatial.rig;
  probed.parallax = spatial.parallax;
  probed.packing = spatial.packing;
  if (decoder.has_second_layer()) {
    result.eye_views = eyes_among(decoder.views(), spatial);
    av_frame_remove_side_data(tagged.get(), AV_FRAME_DATA_STEREO3D);  // It calls layers a sequence.
  }
  read_stream_tags(input, stream, *tagged, probed);
  result.reading.shape = settle_picture_shape(bytes.file, input, stream, ByteView(description),
                                              decoder.coded_aspect(), probed);
  probed.may_be_anamorphic = tagged->sample_aspect_ratio.num == 0;
  if (!rate) {
    provenance.guesses.push_back(fmt::format("{:g} fps", probed.info.frame_rate.value()));
  }
  result.reading.deinterlace =
      settle_deinterlacing(wanted.deinterlace, ffmpeg::is_interlaced(*tagged), probed);
  if (result.eye_views.empty() && (decoder.has_second_layer() || has_dependent_view)) {
    provenance.warnings.emplace_back(
        codec.codec_id == AV_CODEC_ID_HEVC
            ? "it is MV-HEVC, of which only one eye can be decoded; for both, build stereofuse "
              "with FFmpeg 7.1 or later, as ./dev --conda build does"
            : "it is MVC, of which only one eye can be decoded");
  }
  result.is_one_picture = videos > 1 && !decoder.next();
  return result;
}

std::optional<double> leading_pictures_time(const ClockRun& bytes, int index) {
  constexpr int max_leading_pictures = 32;
  Demuxer demuxer(open_recording(bytes), {{bytes, index}});
  const ffmpeg::PacketHandle packet = ffmpeg::new_packet();
  // Where the key frame is hidden too, the file was trimmed on purpose.
  if (!demuxer.read(*packet).has_packet || (packet->flags & AV_PKT_FLAG_DISCARD) != 0) {
    return std::nullopt;
  }
  const std::optional<double> key = demuxer.seconds(packet->pts);
  const std::optional<Rational> rate = stated_frame_rate(demuxer.stream());
  if (!key || !rate) {
    return std::nullopt;
  }
  // They are counted, since Matroska's demuxer gives no time that is before zero.
  int count = 0;
  while (count < max_leading_pictures && demuxer.read(*packet).has_packet &&
         demuxer.seconds(packet->pts) < key) {
    ++count;
  }
  return count > 0 ? std::optional(*key - count / rate->value()) : std::nullopt;
}

}  // namespace stereofuse

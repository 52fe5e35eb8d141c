#include "video/output/audio_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <initializer_list>

namespace stereofuse::ffmpeg {
namespace {

template <typename Value>
bool is_one_of(Value value, std::initializer_list<Value> values) {
  return std::ranges::find(values, value) != values.end();
}

/// The layout of AAC's that holds these speakers; zero where it has none.
std::uint64_t aac_layout(std::uint64_t speakers) {
  // AAC has one pair of surround speakers, whether others call them side or back.
  if (is_one_of<std::uint64_t>(speakers, {AV_CH_LAYOUT_5POINT0, AV_CH_LAYOUT_5POINT1})) {
    return (speakers & AV_CH_LOW_FREQUENCY) | AV_CH_LAYOUT_5POINT0_BACK;
  }
  return is_one_of<std::uint64_t>(
             speakers, {AV_CH_LAYOUT_SURROUND, AV_CH_LAYOUT_4POINT0, AV_CH_LAYOUT_QUAD,
                        AV_CH_LAYOUT_5POINT0_BACK, AV_CH_LAYOUT_5POINT1_BACK, AV_CH_LAYOUT_7POINT1})
             ? speakers
             : 0;
}

}  // namespace

bool takes_as_it_is(AVCodecID codec, const VideoSpec& video) {
  const bool is_aac_or_ac3 = is_one_of(codec, {AV_CODEC_ID_AAC, AV_CODEC_ID_AC3});
  if (is_aac_or_ac3 || video.only_aac_or_ac3) {
    return is_aac_or_ac3;
  }
  if (is_one_of(codec, {AV_CODEC_ID_EAC3, AV_CODEC_ID_MP3, AV_CODEC_ID_ALAC})) {
    return true;
  }
  if (is_one_of(codec, {AV_CODEC_ID_PCM_S16LE, AV_CODEC_ID_PCM_S16BE, AV_CODEC_ID_PCM_S24LE,
                        AV_CODEC_ID_PCM_S24BE, AV_CODEC_ID_PCM_S32LE, AV_CODEC_ID_PCM_F32LE})) {
    return video.container != FileType::mp4;
  }
  return video.container == FileType::matroska &&
         is_one_of(codec, {AV_CODEC_ID_FLAC, AV_CODEC_ID_OPUS, AV_CODEC_ID_VORBIS, AV_CODEC_ID_MP2,
                           AV_CODEC_ID_DTS, AV_CODEC_ID_TRUEHD});
}

AudioPlan plan_audio(const AVCodecParameters& source, const VideoSpec& video) {
  const int channels = source.ch_layout.nb_channels;
  const std::uint64_t speakers = channels > 2 && source.ch_layout.order == AV_CHANNEL_ORDER_NATIVE
                                     ? source.ch_layout.u.mask
                                     : 0;
  const bool fits_aac = channels <= 2 || aac_layout(speakers) != 0;
  const bool for_editing = is_one_of(video.encoding.codec, {Codec::prores, Codec::ffv1});
  if ((for_editing || !fits_aac) && takes_as_it_is(AV_CODEC_ID_PCM_S24LE, video)) {
    return {AudioCodec::pcm, {source.sample_rate, channels, speakers}};
  }
  const int aac_rate = source.sample_rate == 44100 ? 44100 : 48000;
  if (fits_aac) {
    return {AudioCodec::aac, {aac_rate, channels, aac_layout(speakers)}};
  }
  if (speakers != 0 && channels <= 8) {
    const std::uint64_t wider = channels <= 5 ? AV_CH_LAYOUT_5POINT1_BACK : AV_CH_LAYOUT_7POINT1;
    return {
        .format = {aac_rate, std::popcount(wider), wider},
        .note = fmt::format("AAC lacks the layout of its {} channels, so they are spread over {}",
                            channels, channels <= 5 ? "5.1" : "7.1")};
  }
  const std::string cause =
      fmt::format("AAC would take its {} channels for surround sound, so they are kept", channels);
  if (!video.only_aac_or_ac3 && avcodec_find_encoder_by_name("libopus") != nullptr) {
    return {.codec = AudioCodec::opus,
            .format = {48000, channels},
            .note = cause + " as Opus, which not every player reads; .mov and .mkv hold PCM"};
  }
  return {
      .format = {aac_rate, channels}, .is_split_in_pairs = true, .note = cause + " two to a track"};
}

}  // namespace stereofuse::ffmpeg

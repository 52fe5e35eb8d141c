#include "video/audio/resampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "video/ffmpeg/errors.hpp"

extern "C" {
#include <libavutil/opt.h>
}

namespace stereofuse::ffmpeg {

namespace {

/// Channels without places are averaged for mono, and else kept in their order as far as they go.
std::vector<float> with_channel_count(std::span<const float> samples, int from, int to) {
  std::vector<float> result(samples.size() / from * to);
  for (std::size_t n = 0; n < samples.size() / from; ++n) {
    const std::span<const float> moment = samples.subspan(n * from, from);
    if (to == 1) {
      result[n] = std::accumulate(moment.begin(), moment.end(), 0.F) / static_cast<float>(from);
    } else {
      std::ranges::copy(moment.first(std::min(from, to)), &result[n * to]);
    }
  }
  return result;
}

}  // namespace

std::span<const float> Resampler::convert(const AVFrame& frame, const std::filesystem::path& file) {
  const std::tuple form{frame.format, frame.sample_rate, frame.ch_layout.nb_channels};
  if (!context_ || form != source_form_) {
    configure(frame, file);
    source_form_ = form;
  }
  const int room =
      check(swr_get_out_samples(context_.get(), frame.nb_samples), file, "convert its audio");
  samples_.resize(static_cast<std::size_t>(room) * converted_channels_);
  auto* target = reinterpret_cast<std::uint8_t*>(samples_.data());
  const int count =
      check(swr_convert(context_.get(), &target, room,
                        const_cast<const std::uint8_t**>(frame.extended_data), frame.nb_samples),
            file, "convert its audio");
  samples_.resize(static_cast<std::size_t>(count) * converted_channels_);
  if (converted_channels_ != target_.channels) {
    samples_ = with_channel_count(samples_, converted_channels_, target_.channels);
  }
  return samples_;
}

std::int64_t Resampler::held_back() const {
  return context_ ? swr_get_delay(context_.get(), target_.rate * rate_scale()) : 0;
}

/// Rates are whole numbers, so a drifting clock's are both multiplied to keep its ratio exact.
int Resampler::rate_scale() const {
  return speed_ == 1 ? 1 : 100;
}

void Resampler::configure(const AVFrame& frame, const std::filesystem::path& file) {
  constexpr int highest_rate = 1'000'000;
  if (frame.sample_rate <= 0 || frame.sample_rate > highest_rate) {
    throw FileError(file, "its audio states an impossible sample rate");
  }
  constexpr int max_channels = 64;
  const int channels = frame.ch_layout.nb_channels;
  if (channels < 1 || channels > max_channels) {
    throw FileError(file, fmt::format("its audio has {} channels, and the limit is {}", channels,
                                      max_channels));
  }
  AVChannelLayout source_layout = frame.ch_layout;
  if (channels <= 2) {
    av_channel_layout_default(&source_layout, channels);
  }
  AVChannelLayout target_layout{};
  if (target_.speakers != 0) {
    av_channel_layout_from_mask(&target_layout, target_.speakers);
  } else if (target_.channels <= 2) {
    av_channel_layout_default(&target_layout, target_.channels);
  }
  if (source_layout.order != AV_CHANNEL_ORDER_NATIVE || target_layout.nb_channels == 0) {
    // Whatever it is, one layout on both sides leaves the channels alone.
    av_channel_layout_from_mask(&source_layout, ~std::uint64_t{0} >> (max_channels - channels));
    target_layout = source_layout;
  }
  converted_channels_ = target_layout.nb_channels;
  SwrContext* context = nullptr;
  check(swr_alloc_set_opts2(
            &context, &target_layout, AV_SAMPLE_FMT_FLT, target_.rate * rate_scale(),
            &source_layout, static_cast<AVSampleFormat>(frame.format),
            static_cast<int>(std::lround(frame.sample_rate * speed_ * rate_scale())), 0, nullptr),
        file, "convert its audio");
  context_.reset(context);
  av_opt_set_double(context, "rematrix_maxval", 1, 0);  // A mix of channels must not clip.
  check(swr_init(context), file, "convert its audio");
}

}  // namespace stereofuse::ffmpeg

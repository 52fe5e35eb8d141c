#include "video/input/recording/frame_rate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "video/ffmpeg/input_file.hpp"
#include "video/ffmpeg/versions.hpp"

namespace stereofuse {
namespace {

constexpr double max_frame_rate = 2000;

/// The usual rate nearest to `rate`, if it is within `tolerance` as a part of it.
std::optional<Rational> usual_rate_near(double rate, double tolerance) {
  const Rational whole{static_cast<int>(std::lround(rate)), 1};
  const Rational ntsc{static_cast<int>(std::lround(rate * 1.001 / 6)) * 6000, 1001};
  const Rational nearest =
      std::abs(ntsc.value() - rate) < std::abs(whole.value() - rate) ? ntsc : whole;
  return std::abs(nearest.value() / rate - 1) <= tolerance ? std::optional(nearest) : std::nullopt;
}

bool is_believable_rate(AVRational rate) {
  return rate.num > 0 && rate.den > 0 && av_q2d(rate) <= max_frame_rate && av_q2d(rate) >= 1e-3;
}

bool is_camera_rate(double rate) {
  constexpr std::array rates{24, 25, 30, 48, 50, 60, 100, 120, 200, 240};
  return std::ranges::any_of(rates, [&](int usual) { return std::abs(rate / usual - 1) < 0.01; });
}

/// The times of all frames where the index has them; else those of the first few, if `may_read`.
std::vector<std::int64_t> frame_times(AVStream& stream, const ClockRun& bytes, bool may_read) {
  std::vector<std::int64_t> times;
  const int indexed = avformat_index_get_entries_count(&stream);
  if (stream.nb_frames > 0 && indexed >= stream.nb_frames / 2) {
    for (int entry = 0; entry < indexed; ++entry) {
      times.push_back(avformat_index_get_entry(&stream, entry)->timestamp);
    }
  } else if (may_read) {
    constexpr std::size_t max_frames = 2000;
    constexpr std::int64_t max_bytes = 64 << 20;
    const ffmpeg::InputHandle input = ffmpeg::open_header(bytes.file, bytes.ranges);
    const ffmpeg::PacketHandle packet = ffmpeg::new_packet();
    for (; times.size() < max_frames && avio_tell(input->pb) < max_bytes &&
           av_read_frame(input.get(), packet.get()) >= 0;
         av_packet_unref(packet.get())) {
      if (packet->stream_index == stream.index && packet->pts != AV_NOPTS_VALUE) {
        times.push_back(packet->pts);
      }
    }
  }
  std::ranges::sort(times);
  return times;
}

/// The mean of the shortest intervals that are common, if longer ones take up much of the time.
std::optional<double> interval_between_slow_parts(const std::vector<std::int64_t>& times) {
  constexpr std::size_t min_frames = 10;
  if (times.size() < min_frames) {
    return std::nullopt;
  }
  std::vector<double> intervals;
  for (std::size_t n = 1; n < times.size(); ++n) {
    intervals.push_back(static_cast<double>(times[n]) - static_cast<double>(times[n - 1]));
  }
  std::ranges::sort(intervals);
  const auto mean_up_to = [&](double longest) {
    const auto end = std::ranges::upper_bound(intervals, longest);
    return std::accumulate(intervals.begin(), end, 0.0) /
           static_cast<double>(end - intervals.begin());
  };
  // Times jitter by up to a quarter of a frame, and a frame that is dropped doubles an interval.
  const double nominal = mean_up_to(1.4 * mean_up_to(1.4 * intervals[intervals.size() / 10]));
  return nominal > 0 && nominal < 0.95 * mean_up_to(intervals.back()) ? std::optional(nominal)
                                                                      : std::nullopt;
}

}  // namespace

std::optional<Rational> stated_frame_rate(const AVStream& stream) {
  if (const AVRational coded = ffmpeg::bare_stream_rate(stream); is_believable_rate(coded)) {
    return Rational{coded.num, coded.den};
  }
  // The base rate is the finest grid that the times fit: the nominal rate where a phone drops
  // frames in poor light, but twice it for fields, and anything for times that jitter.
  const AVRational base = stream.r_frame_rate;
  const AVRational mean = stream.avg_frame_rate;
  const bool has_mean = is_believable_rate(mean);
  if (is_believable_rate(base) &&
      (!has_mean || (av_q2d(mean) > 0.7 * av_q2d(base) && av_q2d(mean) < 1.05 * av_q2d(base)))) {
    // Matroska and AVI store a rounded frame duration, from which 59.94 does not come back exact.
    return usual_rate_near(av_q2d(base), 5e-5).value_or(Rational{base.num, base.den});
  }
  if (has_mean) {
    return usual_rate_near(av_q2d(mean), 0.02).value_or(Rational{mean.num, mean.den});
  }
  return std::nullopt;
}

std::optional<Rational> nominal_frame_rate(AVStream& stream, const ClockRun& bytes) {
  const std::optional<Rational> stated = stated_frame_rate(stream);
  const bool is_in_doubt = stated && !is_camera_rate(stated->value());
  const std::optional<double> interval =
      interval_between_slow_parts(frame_times(stream, bytes, is_in_doubt));
  if (!stated || !interval) {
    return stated;
  }
  // Film in a television stream has intervals of two and of three fields, and is not variable.
  const double rate = 1 / (*interval * av_q2d(stream.time_base));
  const bool is_pulled_down =
      std::abs(rate / av_q2d(stream.avg_frame_rate) - 1.25) < 0.01 && !is_in_doubt;
  if (is_pulled_down || rate > max_frame_rate || rate < 1.02 * stated->value()) {
    return stated;
  }
  return usual_rate_near(rate, 0.02).value_or(*stated);
}

}  // namespace stereofuse

#include "video/input/recording/transport_clock.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "core/statistics.hpp"
#include "video/ffmpeg/input_file.hpp"

namespace stereofuse {
namespace {

constexpr double unknown_time = std::numeric_limits<double>::quiet_NaN();

/// The seconds from one decoding time to another, on a clock of 33 bits at 90 kHz.
double clock_step(double from, double to) {
  return std::remainder(to - from, 0x1p33 / 90'000);
}

bool runs_on(double from, double to) {
  return clock_step(from, to) >= 0 && clock_step(from, to) <= longest_pause;
}

/// Finds where the clock of one file's pictures jumps. A card's worth of bytes cannot be read just
/// to open it, so the clock is sampled, and followed only between samples that do not fit.
class ClockScan {
 public:
  ClockScan(ffmpeg::InputHandle input, std::int64_t bytes) : input_(std::move(input)) {
    constexpr std::int64_t max_samples = 64;
    constexpr std::int64_t min_spacing = 1 << 18;
    const std::int64_t spacing = std::max(min_spacing, bytes / max_samples);
    std::vector<Stamp> samples;
    std::vector<float> steps;
    for (std::int64_t at = 0; at < bytes; at += spacing) {
      seek(at);
      if (const std::optional<Stamp> sample = next_picture();
          sample && (samples.empty() || sample->byte > samples.back().byte)) {
        steps.push_back(samples.empty()
                            ? 0
                            : static_cast<float>(clock_step(samples.back().time, sample->time)));
        samples.push_back(*sample);
      }
    }
    if (samples.empty()) {
      return;
    }
    first_time = samples.front().time;
    const double usual_step = median(steps);
    // A short recording that another follows hides in one step, at the start or after a jump.
    bool is_suspect = true;
    for (std::size_t s = 0; s < samples.size(); ++s) {
      const bool is_last = s + 1 == samples.size();
      if (is_suspect || is_last || steps[s + 1] < usual_step / 4 ||
          steps[s + 1] > usual_step + longest_pause / 2) {
        const std::size_t known = jumps.size();
        follow(s == 0 ? 0 : samples[s].byte, is_last ? bytes : samples[s + 1].byte);
        is_suspect = jumps.size() > known;
      }
    }
  }

  std::vector<std::int64_t> jumps;  ///< The bytes at which a new clock starts.
  double first_time = unknown_time;
  double last_time = unknown_time;

 private:
  struct Stamp {
    std::int64_t byte = 0;
    double time = 0;
    int stream = 0;
  };

  void seek(std::int64_t byte) { av_seek_frame(input_.get(), -1, byte, AVSEEK_FLAG_BYTE); }

  std::optional<Stamp> next() {
    for (av_packet_unref(packet_.get()); av_read_frame(input_.get(), packet_.get()) >= 0;
         av_packet_unref(packet_.get())) {
      const AVStream& stream = *input_->streams[packet_->stream_index];
      const AVMediaType type = stream.codecpar->codec_type;
      const std::int64_t stamp = packet_->dts;
      if (stamp != AV_NOPTS_VALUE && packet_->pos >= 0 &&
          (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO)) {
        pictures_ = pictures_ < 0 && type == AVMEDIA_TYPE_VIDEO ? stream.index : pictures_;
        return Stamp{packet_->pos, static_cast<double>(stamp) * av_q2d(stream.time_base),
                     stream.index};
      }
    }
    return std::nullopt;
  }

  std::optional<Stamp> next_picture() {
    std::optional<Stamp> stamp;
    while ((stamp = next()) && stamp->stream != pictures_) {
    }
    return stamp;
  }

  void follow(std::int64_t from, std::int64_t to) {
    constexpr std::size_t pictures_to_believe = 3;  // Fewer are damaged time stamps.
    std::optional<Stamp> last;
    std::vector<Stamp> strays;
    std::map<int, double> other_times;
    std::vector<std::int64_t> other_jumps;
    seek(from);
    for (std::optional<Stamp> stamp; (!last || last->byte < to) && (stamp = next());) {
      if (stamp->stream != pictures_) {
        const auto [known, is_new] = other_times.emplace(stamp->stream, stamp->time);
        if (!runs_on(std::exchange(known->second, stamp->time), stamp->time)) {
          other_jumps.push_back(stamp->byte);
        }
      } else if (!last || runs_on(last->time, stamp->time)) {
        last = stamp;
        strays.clear();
      } else if (strays.push_back(*stamp); strays.size() == pictures_to_believe) {
        // The new recording's audio may be stored ahead of its first picture.
        std::erase_if(other_jumps, [&](std::int64_t byte) { return byte < last->byte; });
        other_jumps.push_back(strays.front().byte);
        if (const std::int64_t jump = std::ranges::min(other_jumps);
            jumps.empty() || jump > jumps.back()) {
          jumps.push_back(jump);
        }
        last = stamp;
        strays.clear();
      }
    }
    last_time = last ? last->time : unknown_time;
  }

  ffmpeg::InputHandle input_;
  ffmpeg::PacketHandle packet_ = ffmpeg::new_packet();
  int pictures_ = -1;  ///< The stream whose clock counts.
};

}  // namespace

std::vector<ClockRun> find_clock_runs(std::span<const std::filesystem::path> files) {
  constexpr double longest_seam = 0.5;
  std::vector<ClockRun> runs;
  double last_time = unknown_time;
  for (const std::filesystem::path& file : files) {
    ffmpeg::InputHandle input = ffmpeg::open_header(file);
    if (const std::string_view format = input->iformat->name;
        format != "mpegts" && format != "mpeg") {
      runs.push_back({file});
      last_time = unknown_time;
      continue;
    }
    const std::int64_t bytes = avio_size(input->pb);
    ClockScan scan(std::move(input), bytes);
    const double seam = clock_step(last_time, scan.first_time);
    const bool continues = seam > 0 && seam <= longest_seam;
    scan.jumps.push_back(bytes);
    for (std::int64_t begin = 0; const std::int64_t end : scan.jumps) {
      if (begin > 0 || !continues) {
        runs.push_back({file});
      }
      runs.back().ranges.push_back({file, std::exchange(begin, end), end});
    }
    last_time = scan.last_time;
  }
  return runs;
}

}  // namespace stereofuse

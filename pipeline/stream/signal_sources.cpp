#include "pipeline/stream/signal_sources.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "pipeline/io/input/view_reader.hpp"
#include "stereo/sync/audio_signal.hpp"
#include "stereo/sync/motion_log.hpp"
#include "video/audio/audio_reader.hpp"

// What cannot be read is only a lack of evidence here. The job reports it if it needs that part.

namespace stereofuse {
namespace {

class AudioSource final : public SignalSource {
 public:
  AudioSource(const View& view, const JobControl& control) : view_(view), control_(control) {}

  FeatureSignal signal(TimeRange range, double /*frame_rate*/) override {
    std::vector<float> samples;
    try {
      AudioReader reader(main_track(view_.info.audio).parts, {analysed_audio_rate, 1},
                         {-range.from});
      std::vector<float> second(analysed_audio_rate);
      for (int done = 0; done < range.to - range.from; ++done) {
        control_.throw_if_stopped();
        const auto count = static_cast<std::ptrdiff_t>(reader.read(second));
        samples.insert(samples.end(), second.begin(), second.begin() + count);
      }
    } catch (const FileError&) {
      return {};
    }
    return audio_signal(samples, range.from);
  }

 private:
  const View& view_;
  const JobControl& control_;
};

class MotionSource final : public SignalSource {
 public:
  MotionSource(const View& view, ExclusionMask excluded, const JobControl& control)
      : view_(view), excluded_(std::move(excluded)), control_(control) {}

  FeatureSignal signal(TimeRange range, double frame_rate) override {
    // Reading on for so many seconds is quicker than seeking.
    constexpr double near = 2;
    constexpr double fastest_rate = 120;
    auto log = std::ranges::find_if(logs_, [&](const auto& entry) {
      return entry.first <= range.from &&
             entry.second.end().value_or(entry.first) + near >= range.from;
    });
    if (log == logs_.end()) {
      log = logs_.emplace(range.from, excluded_).first;
    }
    try {
      read_on(log->second, log->first, range.to);
    } catch (const FileError&) {
      reading_ = nullptr;
      return {};
    }
    return log->second.signal(std::min(frame_rate, fastest_rate), range);
  }

  [[nodiscard]] std::optional<double> jump_within(TimeRange range) const override {
    const auto log = std::ranges::find_if(logs_, [&](const auto& entry) {
      return entry.first <= range.from && entry.second.end() >= range.to;
    });
    return log == logs_.end() ? std::nullopt : log->second.jump_within(range);
  }

 private:
  void read_on(MotionLog& log, double start, double until) {
    while (log.end().value_or(start) < std::min(until, end_)) {
      control_.throw_if_stopped();
      if (std::exchange(reading_, &log) != &log) {
        // Two views are read at a time.
        reader_ = std::make_unique<ViewReader>(
            view_, ReadOptions{.start = log.end().value_or(start),
                               .threads = std::max(1, control_.thread_count() / 2),
                               .check_stop = [this] { control_.throw_if_stopped(); },
                               .rough = true});
      }
      const std::optional<TimedFrame> timed = reader_->next();
      if (!timed) {
        end_ = log.end().value_or(start);
        reading_ = nullptr;
      } else if (timed->time > log.end()) {
        log.add(timed->frame, timed->time);
      }
    }
  }

  const View& view_;
  ExclusionMask excluded_;
  const JobControl& control_;
  std::map<double, MotionLog> logs_;    ///< By where they start.
  const MotionLog* reading_ = nullptr;  ///< The one that `reader_` goes on with.
  std::unique_ptr<ViewReader> reader_;
  double end_ = std::numeric_limits<double>::infinity();
};

}  // namespace

std::unique_ptr<SignalSource> audio_source(const View& view, const JobControl& control) {
  return std::make_unique<AudioSource>(view, control);
}

std::unique_ptr<SignalSource> motion_source(const View& view, const ExclusionMask& excluded,
                                            const JobControl& control) {
  return std::make_unique<MotionSource>(view, excluded, control);
}

}  // namespace stereofuse

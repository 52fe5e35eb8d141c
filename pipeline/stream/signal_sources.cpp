#include "pipeline/stream/signal_sources.hpp"

#include <algorithm>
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
      : view_(view),
        excluded_(std::move(excluded)),
        control_(control),
        opening_{MotionLog(excluded_)} {}

  FeatureSignal signal(TimeRange range, double frame_rate) override {
    try {
      if (range.from == 0) {
        return read_on(opening_, range, frame_rate);
      }
      Pass pass{MotionLog(excluded_)};
      return read_on(pass, range, frame_rate);
    } catch (const FileError&) {
      return {};
    }
  }

 private:
  struct Pass {
    MotionLog log;
    std::optional<ViewReader> reader;
    bool has_ended = false;
  };

  FeatureSignal read_on(Pass& pass, TimeRange range, double frame_rate) const {
    if (!pass.reader) {
      // Two views are read at a time.
      pass.reader.emplace(view_, ReadOptions{.start = range.from,
                                             .threads = std::max(1, control_.thread_count() / 2),
                                             .check_stop = [this] { control_.throw_if_stopped(); },
                                             .rough = true});
    }
    while (!pass.has_ended && pass.log.end().value_or(range.from) < range.to) {
      control_.throw_if_stopped();
      // Set first, so that a reader that has thrown is never asked again.
      pass.has_ended = true;
      if (const std::optional<TimedFrame> timed = pass.reader->next()) {
        pass.log.add(timed->frame, timed->time);
        pass.has_ended = false;
      }
    }
    constexpr double fastest_rate = 120;
    return pass.log.signal(std::min(frame_rate, fastest_rate), range.to);
  }

  const View& view_;
  ExclusionMask excluded_;
  const JobControl& control_;
  Pass opening_;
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

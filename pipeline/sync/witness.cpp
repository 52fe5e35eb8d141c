#include "pipeline/sync/witness.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "pipeline/input/view_reader.hpp"
#include "stereo/sync/motion_log.hpp"
#include "stereo/sync/sound_trace.hpp"
#include "video/sound/sound_reader.hpp"

// What cannot be read is only a lack of evidence here. The job reports it if it needs that part.

namespace stereofuse {
namespace {

class SoundWitness final : public Witness {
 public:
  SoundWitness(const View& view, const JobControl& control) : view_(view), control_(control) {}

  Trace trace(Stretch stretch, double /*frame_rate*/) override {
    std::vector<float> samples;
    try {
      SoundReader reader(view_.info.sound, {traced_sound_rate, 1}, {-stretch.from});
      std::vector<float> second(traced_sound_rate);
      for (int done = 0; done < stretch.to - stretch.from; ++done) {
        control_.throw_if_stopped();
        const auto count = static_cast<std::ptrdiff_t>(reader.read(second));
        samples.insert(samples.end(), second.begin(), second.begin() + count);
      }
    } catch (const FileError&) {
      return {};
    }
    return trace_sound(samples, stretch.from);
  }

 private:
  const View& view_;
  const JobControl& control_;
};

class PictureWitness final : public Witness {
 public:
  PictureWitness(const View& view, IgnoreMask ignored, const JobControl& control)
      : view_(view),
        ignored_(std::move(ignored)),
        control_(control),
        opening_{MotionLog(ignored_)} {}

  Trace trace(Stretch stretch, double frame_rate) override {
    try {
      if (stretch.from == 0) {
        return read_on(opening_, stretch, frame_rate);
      }
      Pass pass{MotionLog(ignored_)};
      return read_on(pass, stretch, frame_rate);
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

  Trace read_on(Pass& pass, Stretch stretch, double frame_rate) const {
    if (!pass.reader) {
      // Two views are read at a time.
      pass.reader.emplace(view_, ReadOptions{.start = stretch.from,
                                             .threads = std::max(1, control_.thread_count() / 2),
                                             .check_stop = [this] { control_.throw_if_stopped(); },
                                             .rough = true});
    }
    while (!pass.has_ended && pass.log.end().value_or(stretch.from) < stretch.to) {
      control_.throw_if_stopped();
      // Set first, so that a reader that has thrown is never asked again.
      pass.has_ended = true;
      if (const std::optional<TimedFrame> timed = pass.reader->next()) {
        pass.log.add(timed->frame, timed->time);
        pass.has_ended = false;
      }
    }
    constexpr double fastest_rate = 120;
    return pass.log.trace(std::min(frame_rate, fastest_rate), stretch.to);
  }

  const View& view_;
  IgnoreMask ignored_;
  const JobControl& control_;
  Pass opening_;
};

}  // namespace

std::unique_ptr<Witness> sound_witness(const View& view, const JobControl& control) {
  return std::make_unique<SoundWitness>(view, control);
}

std::unique_ptr<Witness> picture_witness(const View& view, const IgnoreMask& ignored,
                                         const JobControl& control) {
  return std::make_unique<PictureWitness>(view, ignored, control);
}

}  // namespace stereofuse

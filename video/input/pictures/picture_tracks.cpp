#include "video/input/pictures/picture_tracks.hpp"

#include <algorithm>
#include <utility>

#include "core/error.hpp"

namespace stereofuse {
namespace {

class StillStream final : public FrameStream {
 public:
  explicit StillStream(TimedFrame picture) : picture_(std::move(picture)) {}

  std::optional<TimedFrame> next() override { return std::exchange(picture_, std::nullopt); }

 private:
  std::optional<TimedFrame> picture_;
};

class StillTrack final : public Track {
 public:
  explicit StillTrack(TimedFrame picture) : picture_(std::move(picture)) {}

  [[nodiscard]] std::unique_ptr<FrameStream> open(Rational /*frame_rate*/,
                                                  const ReadOptions& /*options*/,
                                                  DamageLog& /*damage*/) const override {
    return std::make_unique<StillStream>(picture_.share());
  }

 private:
  TimedFrame picture_;
};

class SequenceStream final : public FrameStream {
 public:
  SequenceStream(const SourceFiles& sequence, PictureReader reader, Rational frame_rate,
                 const ReadOptions& options, DamageLog& damage)
      : sequence_(sequence),
        frame_rate_(frame_rate.value()),
        check_stop_(options.check_stop),
        damage_(damage),
        reader_(std::move(reader)) {
    const auto start = static_cast<std::int64_t>(options.start * frame_rate_);
    const auto after = std::ranges::upper_bound(sequence.frames, start);
    next_file_ = std::max<std::ptrdiff_t>(after - sequence.frames.begin() - 1, 0);
    next_frame_ = sequence.frames[next_file_];
  }

  std::optional<TimedFrame> next() override {
    while (next_file_ < sequence_.files.size()) {
      if (check_stop_) {
        check_stop_();
      }
      const double time = static_cast<double>(next_frame_) / frame_rate_;
      if (next_frame_++ == sequence_.frames[next_file_]) {
        if (std::optional<TimedFrame> frame = read(sequence_.files[next_file_++], time)) {
          return frame;
        }
      }
      damage_.add_frame(time);
    }
    return std::nullopt;
  }

 private:
  std::optional<TimedFrame> read(const std::filesystem::path& file, double time) {
    try {
      TimedFrame picture = reader_(file);
      picture.time = time;
      return picture;
    } catch (const FileError&) {
      return std::nullopt;
    }
  }

  const SourceFiles& sequence_;
  double frame_rate_;
  std::function<void()> check_stop_;
  DamageLog& damage_;
  PictureReader reader_;
  std::size_t next_file_ = 0;
  std::int64_t next_frame_ = 0;
};

class SequenceTrack final : public Track {
 public:
  SequenceTrack(SourceFiles sequence, std::function<PictureReader()> make_reader)
      : sequence_(std::move(sequence)), make_reader_(std::move(make_reader)) {}

  [[nodiscard]] std::unique_ptr<FrameStream> open(Rational frame_rate, const ReadOptions& options,
                                                  DamageLog& damage) const override {
    return std::make_unique<SequenceStream>(sequence_, make_reader_(), frame_rate, options, damage);
  }

 private:
  SourceFiles sequence_;
  std::function<PictureReader()> make_reader_;
};

}  // namespace

std::shared_ptr<const Track> still_track(TimedFrame picture) {
  return std::make_shared<StillTrack>(std::move(picture));
}

std::shared_ptr<const Track> sequence_track(SourceFiles sequence,
                                            std::function<PictureReader()> make_reader) {
  return std::make_shared<SequenceTrack>(std::move(sequence), std::move(make_reader));
}

}  // namespace stereofuse

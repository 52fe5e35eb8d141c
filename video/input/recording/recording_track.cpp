#include "video/input/recording/recording_track.hpp"

#include <span>
#include <utility>

#include "video/input/decoding/frame_importer.hpp"
#include "video/input/recording/deinterlacer.hpp"

namespace stereofuse {
namespace {

class RecordingStream final : public FrameStream {
 public:
  RecordingStream(std::span<const Chapter> chapters, const ColourOverrides& overrides,
                  Rational frame_rate, ReadOptions options, DamageLog& damage)
      : chapters_(chapters),
        frame_rate_(frame_rate),
        options_(std::move(options)),
        damage_(damage),
        importer_(PictureKind::video, overrides) {
    while (chapters_.size() > 1 && chapters_[1].start <= options_.start) {
      chapters_ = chapters_.subspan(1);
    }
  }

  std::optional<TimedFrame> next() override {
    for (; !chapters_.empty(); chapters_ = chapters_.subspan(1)) {
      if (!pictures_) {
        std::optional<DecodedPicture> first = open_chapter();
        pictures_.emplace(*decoder_, std::move(first));
      }
      if (std::optional<DecodedPicture> decoded = pictures_->next()) {
        return importer_.import(std::move(decoded->picture), view_time(decoded->time),
                                chapters_.front().file);
      }
      if (const std::optional<double> end = decoder_->cut_off_time()) {
        damage_.set_cut_off(view_time(*end));
      }
      pictures_.reset();
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] double view_time(double file_time) const {
    return file_time - chapters_.front().origin + chapters_.front().start;
  }

  void open_decoder() {
    const Chapter& chapter = chapters_.front();
    decoder_.emplace(Demuxer(open_recording(chapter.file), chapter.file, chapter.stream),
                     frame_rate_, options_,
                     [this](double time) { damage_.add_frame(view_time(time)); });
  }

  /// Opens the first of the chapters left and gives its first picture, one not after the start.
  std::optional<DecodedPicture> open_chapter() {
    open_decoder();
    const Chapter& chapter = chapters_.front();
    // The frame before the start may be the nearest, and deinterlacing wants the one before that.
    const double wanted = options_.start - 2 / frame_rate_.value() - chapter.start + chapter.origin;
    bool moved = false;
    // Without an index a seek lands between key frames, so step back until one comes in time.
    for (double lead = 0; wanted - lead > chapter.origin; lead = 4 * lead + 1) {
      moved = true;
      if (!decoder_->seek(wanted - lead)) {
        break;
      }
      if (std::optional<DecodedPicture> first = decoder_->next(); first && first->time <= wanted) {
        return first;
      }
    }
    if (moved) {
      open_decoder();
    }
    return decoder_->next();
  }

  std::span<const Chapter> chapters_;
  Rational frame_rate_;
  ReadOptions options_;
  DamageLog& damage_;
  FrameImporter importer_;
  std::optional<StreamDecoder> decoder_;
  std::optional<Deinterlacer> pictures_;
};

class RecordingTrack final : public Track {
 public:
  RecordingTrack(std::vector<Chapter> chapters, const ColourOverrides& overrides)
      : chapters_(std::move(chapters)), overrides_(overrides) {}

  [[nodiscard]] std::unique_ptr<FrameStream> open(Rational frame_rate, const ReadOptions& options,
                                                  DamageLog& damage) const override {
    return std::make_unique<RecordingStream>(chapters_, overrides_, frame_rate, options, damage);
  }

 private:
  std::vector<Chapter> chapters_;
  ColourOverrides overrides_;
};

}  // namespace

std::shared_ptr<const Track> recording_track(std::vector<Chapter> chapters,
                                             const ColourOverrides& overrides) {
  return std::make_shared<RecordingTrack>(std::move(chapters), overrides);
}

}  // namespace stereofuse

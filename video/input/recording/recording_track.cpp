#include "video/input/recording/recording_track.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "video/input/decoding/frame_importer.hpp"
#include "video/input/recording/deinterlacer.hpp"
#include "video/input/recording/stream_decoder.hpp"

namespace stereofuse {
namespace {

class RecordingStream final : public FrameStream {
 public:
  RecordingStream(std::span<const VideoPart> parts, const VideoReading& reading,
                  Rational frame_rate, ReadOptions options, DamageLog& damage)
      : parts_(parts),
        reading_(reading),
        stored_rate_{frame_rate.numerator,
                     frame_rate.denominator * (reading.deinterlace == Deinterlace::field ? 2 : 1)},
        options_(std::move(options)),
        damage_(damage),
        importer_(PictureKind::video, reading.colour) {
    while (chain_length() < parts_.size() && parts_[chain_length()].start <= options_.start) {
      parts_ = parts_.subspan(chain_length());
    }
  }

  std::optional<TimedFrame> next() override {
    for (; !parts_.empty(); parts_ = parts_.subspan(chain_length())) {
      if (!pictures_) {
        std::optional<DecodedPicture> first = open_chain();
        pictures_.emplace(*decoder_, std::move(first), reading_.deinterlace);
      }
      if (std::optional<DecodedPicture> decoded = pictures_->next()) {
        return reading_.shape.applied_to(importer_.import(
            std::move(decoded->picture), view_time(decoded->time), decoder_->demuxer().file()));
      }
      if (const std::optional<double> end = decoder_->cut_off_time()) {
        damage_.set_cut_off(view_time(*end));
      }
      pictures_.reset();
    }
    return std::nullopt;
  }

 private:
  /// How many of the parts left are read by one decoder.
  [[nodiscard]] std::size_t chain_length() const {
    return std::ranges::find(parts_.subspan(1), false, &VideoPart::needs_previous) - parts_.begin();
  }

  [[nodiscard]] double view_time(double file_time) const {
    return file_time - parts_.front().origin + parts_.front().start;
  }

  void open_decoder() {
    const std::span<const VideoPart> chain = parts_.first(chain_length());
    decoder_.emplace(Demuxer(open_recording(chain.front().bytes), {chain.begin(), chain.end()}),
                     stored_rate_, options_, reading_.view,
                     [this](double time) { damage_.add_frame(view_time(time)); });
  }

  /// Opens the first of the parts left and gives a first picture that is not after the start.
  std::optional<DecodedPicture> open_chain() {
    open_decoder();
    const VideoPart& part = parts_.front();
    // The frame before the start may be the nearest, and deinterlacing wants the one before that.
    const double wanted = options_.start - 2 / stored_rate_.value() - part.start + part.origin;
    bool moved = false;
    // Without an index a seek lands between key frames, so step back until one comes in time.
    for (double lead = 0; wanted - lead > part.origin; lead = 4 * lead + 1) {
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

  std::span<const VideoPart> parts_;
  const VideoReading& reading_;
  Rational stored_rate_;
  ReadOptions options_;
  DamageLog& damage_;
  FrameImporter importer_;
  std::optional<StreamDecoder> decoder_;
  std::optional<Deinterlacer> pictures_;
};

class RecordingTrack final : public Track {
 public:
  RecordingTrack(std::vector<VideoPart> parts, const VideoReading& reading)
      : parts_(std::move(parts)), reading_(reading) {}

  [[nodiscard]] std::unique_ptr<FrameStream> open(Rational frame_rate, const ReadOptions& options,
                                                  DamageLog& damage) const override {
    return std::make_unique<RecordingStream>(parts_, reading_, frame_rate, options, damage);
  }

 private:
  std::vector<VideoPart> parts_;
  VideoReading reading_;
};

}  // namespace

std::shared_ptr<const Track> recording_track(std::vector<VideoPart> parts,
                                             const VideoReading& reading) {
  return std::make_shared<RecordingTrack>(std::move(parts), reading);
}

}  // namespace stereofuse

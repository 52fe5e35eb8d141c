#include "video/input/recording/deinterlacer.hpp"

#include <fmt/format.h>

#include <array>
#include <deque>
#include <utility>

#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/filter_library.hpp"
#include "video/ffmpeg/versions.hpp"

namespace stereofuse {

/// A filter graph for pictures of one size and layout.
class Deinterlacer::Filter {
 public:
  Filter(const AVFrame& picture, const StreamDecoder& decoder, Deinterlace mode)
      : file_(decoder.demuxer().file()),
        field_duration_(decoder.frame_duration() / 2),
        shape_(shape_of(picture)) {
    graph_->nb_threads = 1;
    source_ = add("buffer", fmt::format("video_size={}x{}:pix_fmt={}:time_base=1/25", picture.width,
                                        picture.height, picture.format));
    AVFilterContext* bwdif =
        add("bwdif", fmt::format("mode=send_{}:deint=interlaced",
                                 mode == Deinterlace::field ? "field" : "frame"));
    sink_ = add("buffersink", "");
    check(library_.link(source_, 0, bwdif, 0));
    check(library_.link(bwdif, 0, sink_, 0));
    check(library_.graph_config(graph_.get(), nullptr));
  }

  [[nodiscard]] bool takes(const AVFrame& picture) const { return shape_of(picture) == shape_; }
  [[nodiscard]] bool is_closed() const { return closed_; }

  void push(DecodedPicture decoded) {
    times_.push_back(decoded.time);
    decoded.picture->pts = count_++;
    check(library_.add_frame(source_, decoded.picture.get()));
  }

  void close() {
    closed_ = true;
    check(library_.add_frame(source_, nullptr));
  }

  std::optional<DecodedPicture> pull() {
    ffmpeg::FrameHandle picture = ffmpeg::new_frame();
    const int code = library_.get_frame(sink_, picture.get());
    if (code == AVERROR(EAGAIN) || code == AVERROR_EOF) {
      return std::nullopt;
    }
    check(code);
    // The filter counts in fields, so a frame's first has twice its number.
    if (!times_.empty() && picture->pts >= 2 * (count_ - std::ssize(times_))) {
      time_ = times_.front();
      times_.pop_front();
    } else {
      time_ += field_duration_;
    }
    return DecodedPicture{std::move(picture), time_};
  }

 private:
  static std::array<int, 3> shape_of(const AVFrame& picture) {
    return {picture.width, picture.height, picture.format};
  }

  static void free_graph(AVFilterGraph** graph) { ffmpeg::filter_library().graph_free(graph); }

  void check(int code) const { ffmpeg::check(code, file_, "deinterlace it"); }

  AVFilterContext* add(const char* name, const std::string& arguments) {
    AVFilterContext* filter = nullptr;
    check(library_.graph_create_filter(&filter, library_.get_by_name(name), name,
                                       arguments.empty() ? nullptr : arguments.c_str(), nullptr,
                                       graph_.get()));
    return filter;
  }

  std::filesystem::path file_;
  double field_duration_;
  std::array<int, 3> shape_;
  const ffmpeg::FilterLibrary& library_ = ffmpeg::filter_library();
  ffmpeg::Handle<AVFilterGraph, free_graph> graph_{ffmpeg::allocated(library_.graph_alloc())};
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
  std::deque<double> times_;  ///< Of the frames that have not come out yet.
  double time_ = 0;
  std::int64_t count_ = 0;
  bool closed_ = false;
};

Deinterlacer::Deinterlacer(StreamDecoder& decoder, std::optional<DecodedPicture> held,
                           Deinterlace mode)
    : decoder_(decoder), held_(std::move(held)), mode_(mode) {}

Deinterlacer::~Deinterlacer() = default;

std::optional<DecodedPicture> Deinterlacer::next() {
  while (true) {
    if (filter_) {
      if (std::optional<DecodedPicture> rebuilt = filter_->pull()) {
        return rebuilt;
      }
      if (filter_->is_closed()) {
        filter_.reset();
      }
    }
    std::optional<DecodedPicture> decoded = held_ ? std::exchange(held_, {}) : decoder_.next();
    if (!filter_) {
      if (!decoded || mode_ == Deinterlace::off || !ffmpeg::is_interlaced(*decoded->picture)) {
        return decoded;
      }
      filter_ = std::make_unique<Filter>(*decoded->picture, decoder_, mode_);
    }
    if (decoded && filter_->takes(*decoded->picture)) {
      filter_->push(std::move(*decoded));
    } else {
      held_ = std::move(decoded);
      filter_->close();
    }
  }
}

}  // namespace stereofuse

#include "video/input/recording/deinterlacer.hpp"

#include <fmt/core.h>

#include <array>
#include <deque>
#include <utility>

#include "video/ffmpeg/errors.hpp"
#include "video/ffmpeg/filter_library.hpp"

namespace stereofuse {

bool is_interlaced(const AVFrame& picture) {
#ifdef AV_FRAME_FLAG_INTERLACED
  return (picture.flags & AV_FRAME_FLAG_INTERLACED) != 0;
#else
  return picture.interlaced_frame != 0;
#endif
}

/// A filter graph for pictures of one size and layout.
class Deinterlacer::Filter {
 public:
  Filter(const AVFrame& picture, std::filesystem::path file)
      : file_(std::move(file)), shape_(shape_of(picture)) {
    graph_->nb_threads = 1;
    source_ = add("buffer", fmt::format("video_size={}x{}:pix_fmt={}:time_base=1/25", picture.width,
                                        picture.height, picture.format));
    AVFilterContext* bwdif = add("bwdif", "mode=send_frame:deint=interlaced");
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
    if (code == AVERROR(EAGAIN) || code == AVERROR_EOF || times_.empty()) {
      return std::nullopt;
    }
    check(code);
    const double time = times_.front();
    times_.pop_front();
    return DecodedPicture{std::move(picture), time};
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
  std::array<int, 3> shape_;
  const ffmpeg::FilterLibrary& library_ = ffmpeg::filter_library();
  ffmpeg::Handle<AVFilterGraph, free_graph> graph_{ffmpeg::allocated(library_.graph_alloc())};
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
  std::deque<double> times_;
  std::int64_t count_ = 0;
  bool closed_ = false;
};

Deinterlacer::Deinterlacer(StreamDecoder& decoder, std::optional<DecodedPicture> held)
    : decoder_(decoder), held_(std::move(held)) {}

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
      if (!decoded || !is_interlaced(*decoded->picture)) {
        return decoded;
      }
      filter_ = std::make_unique<Filter>(*decoded->picture, decoder_.demuxer().file());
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

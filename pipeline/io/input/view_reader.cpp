#include "pipeline/io/input/view_reader.hpp"

#include <utility>

#include "core/image/frame_conversion.hpp"

namespace stereofuse {

TimedFrame view_in(const TimedFrame& stored, const View& view, FrameRecycler& recycler) {
  TimedFrame framed = apply_framing(stored, view.framing, recycler);
  const ViewInfo& info = view.info;
  if (framed.frame.size() == info.size && framed.pixel_aspect == info.pixel_aspect) {
    return framed;
  }
  Frame resized = recycler.take(info.size, framed.frame.format());
  convert_frame(cropped_to_shape(framed.frame, framed.pixel_aspect,
                                 display_aspect(info.size, info.pixel_aspect)),
                resized);
  return {std::move(resized), info.pixel_aspect, stored.time};
}

ViewReader::ViewReader(View view, const ReadOptions& options)
    : view_(std::move(view)),
      start_(options.start),
      damage_(view_.info.frame_rate),
      stream_(view_.track->open(view_.info.frame_rate, options, damage_)) {}

std::optional<TimedFrame> ViewReader::next() {
  const double shown_for = 1 / view_.info.frame_rate.value() - timestamp_precision;
  while (const std::optional<TimedFrame> stored = stream_->next()) {
    if (stored->time + shown_for > start_) {
      return view_in(*stored, view_, recycler_);
    }
  }
  return std::nullopt;
}

}  // namespace stereofuse

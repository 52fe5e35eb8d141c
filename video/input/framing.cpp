#include "video/input/framing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"
#include "core/image/frame_conversion.hpp"

namespace stereofuse {
namespace {

using Arrangement = EyePacking::Arrangement;

Frame every_other_row(const Frame& frame, bool odd) {
  std::array<Plane, 3> planes;
  for (int p = 0; p < 3; ++p) {
    planes[p] = {frame.plane(p).row<std::byte>(odd ? 1 : 0), 2 * frame.plane(p).stride};
  }
  return {{frame.size().width, frame.size().height / 2}, frame.format(), planes, frame.owner()};
}

Frame half_of(const Frame& packed, const Framing::Half& half, FrameRecycler& recycler) {
  const bool across = half.arrangement == Arrangement::side_by_side;
  const auto [width, height] = packed.size();
  const Size size = across ? Size{width / 2, height} : Size{width, height / 2};
  if (size.area() == 0) {
    throw Error("a picture one pixel across cannot hold both eyes");
  }
  const Rect second{width - size.width, height - size.height, size.width, size.height};
  PixelFormat format = packed.format();
  const Size block = format.block(1);
  if (second.x % block.width != 0 || second.y % block.height != 0 ||
      (!across && size.height % block.height != 0)) {
    format.subsampling = Subsampling::s444;  // The eyes share a chroma sample.
  }
  const Frame whole = converted(packed, format, recycler);
  if (half.arrangement == Arrangement::rows) {
    return every_other_row(whole, half.second);
  }
  return whole.window(half.second ? second : Rect{0, 0, size.width, size.height});
}

/// The margin on each side that leaves `wanted` of `length`, in whole chroma blocks.
int margin(int length, double wanted, int block) {
  const auto blocks = static_cast<int>(std::lround((length - wanted) / 2 / block));
  return std::clamp(blocks, 0, (length - 1) / 2 / block) * block;
}

}  // namespace

TimedFrame apply_framing(const TimedFrame& stored, const Framing& framing,
                         FrameRecycler& recycler) {
  TimedFrame view = stored.share();
  if (framing.half) {
    view.frame = half_of(view.frame, *framing.half, recycler);
    if (framing.half->squeezed) {
      view.pixel_aspect = unsqueezed(view.pixel_aspect, framing.half->arrangement);
    }
  }
  if (const Orientation& turn = framing.orientation; turn != Orientation{}) {
    const PixelFormat format = orientable_format(view.frame.format(), view.frame.size(), turn);
    const Frame lying = converted(view.frame, format, recycler);
    view.frame = recycler.take(turn.applied_to(lying.size()), format);
    orient_frame(lying, turn, view.frame);
    if (turn.transpose) {
      std::swap(view.pixel_aspect.numerator, view.pixel_aspect.denominator);
    }
  }
  const auto [width, height] = view.frame.size();
  view.frame = view.frame.window(
      {framing.trim_left, 0, width - framing.trim_left - framing.trim_right, height});
  view.pixel_aspect = framing.pixel_aspect.value_or(view.pixel_aspect);
  return view;
}

double display_aspect(Size size, Rational pixel_aspect) {
  return pixel_aspect.value() * size.width / size.height;
}

Frame cropped_to_shape(const Frame& frame, Rational pixel_aspect, double aspect) {
  const auto [width, height] = frame.size();
  const double too_wide = display_aspect(frame.size(), pixel_aspect) / aspect;
  const Size block = frame.format().block(1);
  const int x = margin(width, width / too_wide, block.width);
  const int y = margin(height, height * too_wide, block.height);
  return frame.window({x, y, width - 2 * x, height - 2 * y});
}

}  // namespace stereofuse

#include "stereo/render/draw_view.hpp"

#include "calibration/correction/apply_correction.hpp"
#include "core/image/frame_conversion.hpp"

namespace stereofuse {

void draw_view(const Frame& frame, const Correction& correction,
               const CoordinateMap& source_from_viewport, const Frame& viewport) {
  if (source_from_viewport && correction.is_identity()) {
    warp_frame(frame, source_from_viewport, viewport);
  } else if (source_from_viewport) {
    // The correction's field lies on the camera's own picture, so colour goes first.
    const Frame corrected(frame.size(), frame.format());
    apply_correction(correction, frame, corrected);
    warp_frame(corrected, source_from_viewport, viewport);
  } else if (frame.size() == viewport.size() && frame.format() == viewport.format()) {
    apply_correction(correction, frame, viewport);
  } else {
    convert_frame(frame, viewport);
    apply_correction(correction, viewport, viewport);
  }
}

}  // namespace stereofuse

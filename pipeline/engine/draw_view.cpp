#include "pipeline/engine/draw_view.hpp"

#include "calibration/correction/apply_correction.hpp"
#include "core/frame_conversion.hpp"

namespace stereofuse {

void draw_view(const Frame& frame, const Correction& correction, const PlaceMap& source_from_place,
               const Frame& place) {
  if (source_from_place && correction.is_identity()) {
    warp_frame(frame, source_from_place, place);
  } else if (source_from_place) {
    // The correction's field lies on the camera's own picture, so colour goes first.
    const Frame corrected(frame.size(), frame.format());
    apply_correction(correction, frame, corrected);
    warp_frame(corrected, source_from_place, place);
  } else if (frame.size() == place.size() && frame.format() == place.format()) {
    apply_correction(correction, frame, place);
  } else {
    convert_frame(frame, place);
    apply_correction(correction, place, place);
  }
}

}  // namespace stereofuse
